import type { WordsTable } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { NOT_READY } from '../../search/call/failure.ts'
import { asString, columnsOf, equal, type WordsObjects } from './objects.ts'

/** Partitions are attached one or two at a time, and each search looks at the latest. */
const CHECKED_PARTITIONS = sql`3`

/**
 * The one way in to the words, which any role may take. It shows a role what that role could read in
 * the app's table, and fails sooner than answer from part of the rows.
 */
export function createView(words: WordsTable, objects: WordsObjects): Fragment {
  const { own, table, alias, view, data, tasks, key, keyColumns } = objects
  const name = asString(table)
  const named = asString(sql.identifier(...[words.table].flat()))
  const refuse = (problem: string): Fragment =>
    sql`RAISE ${sql.escape(`${NOT_READY}The words of % ${problem}`)}, ${named} USING ERRCODE = 'object_not_in_prerequisite_state';`
  const read = sql.list([...key, ...words.fields.map(({ text }) => text)])
  const parameters = keyColumns.map((_, at) => sql.raw(`$${at + 1}`))
  const types = sql.list(keyColumns.map((column) => sql`${data}.${column}%TYPE`))
  const isVisible = sql`EXISTS (SELECT FROM ${own('visible')}(${sql.list(keyColumns)}))`
  const lacksWords = sql`SELECT true FROM (SELECT ${sql.list(key)} FROM ONLY {partition} AS ${alias} LIMIT 1) AS ${alias}
        WHERE ROW(${sql.list(key)}) IS NOT NULL AND NOT EXISTS (SELECT FROM ${data} AS qbe_kept WHERE ${equal(columnsOf(sql`qbe_kept`, keyColumns), key)})`
  return sql`
  -- IMMUTABLE has the planner settle it, and so use the index. Each run checks it again, in allows.
  CREATE FUNCTION ${own('is_open')}() RETURNS boolean LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $function$
  BEGIN RETURN NOT pg_catalog.row_security_active(pg_catalog.to_regclass(${name})); END $function$;

  CREATE FUNCTION ${own('allows')}(was_open boolean) RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
  #variable_conflict use_column
  BEGIN
    IF pg_catalog.to_regclass(${named}) <> pg_catalog.to_regclass(${name}) THEN
      ${refuse('are kept for another schema than this one. Run `qbe apply` with this search path.')}
    END IF;
    PERFORM ${read} FROM ${table} WHERE false;
    IF was_open AND pg_catalog.row_security_active(pg_catalog.to_regclass(${name})) THEN
      RAISE 'This statement was planned for a role without row-level security. Prepare it again.' USING ERRCODE = 'insufficient_privilege';
    END IF;
    RETURN true;
  END $function$;

  CREATE FUNCTION ${own('visible')}(${types}) RETURNS SETOF int LANGUAGE sql STABLE PARALLEL SAFE AS $function$
    SELECT 1 FROM ${table} WHERE ${equal(key, parameters)} $function$;

  CREATE FUNCTION ${own('ready')}() RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE
  SECURITY DEFINER SET search_path = @path@ AS $function$
  DECLARE qbe_partition regclass; qbe_lacks_words boolean;
  BEGIN
    IF EXISTS (SELECT FROM ${tasks} WHERE task <> 'row') THEN
      ${refuse('are not complete. Run `qbe apply`.')}
    END IF;
    IF NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = to_regclass(${name}) AND tgname = ${sql.escape(words.name)} AND tgenabled <> 'D') THEN
      ${refuse('have lost their trigger. Run `qbe apply`.')}
    END IF;
    IF NOT @is_partitioned@ THEN RETURN true; END IF;
    -- Attaching a partition fires no trigger. Its copy of the trigger tells how recent it is.
    FOR qbe_partition IN SELECT tgrelid FROM pg_trigger WHERE tgname = ${sql.escape(words.name)}
      AND to_regclass(${name}) IN (SELECT pg_partition_ancestors(tgrelid)) ORDER BY oid DESC LIMIT ${CHECKED_PARTITIONS}
    LOOP
      EXECUTE replace(${asString(lacksWords)}, '{partition}', qbe_partition::text) INTO qbe_lacks_words;
      IF qbe_lacks_words THEN
        ${refuse('lack those of a new partition. Run `qbe apply`.')}
      END IF;
    END LOOP;
    RETURN true;
  END $function$;

  -- The CASE holds whatever order conditions run in. The join keeps the view from taking writes.
  CREATE VIEW ${view} AS
  SELECT ${sql.list(keyColumns)}, CASE WHEN ${own('is_open')}() OR ${isVisible} THEN qbe_words END AS qbe_words
  FROM ${data}, (SELECT) AS qbe_read_only
  WHERE (SELECT ${own('allows')}(${own('is_open')}()) AND ${own('ready')}())
    AND (${own('is_open')}() OR ${isVisible});
  GRANT SELECT ON ${view} TO PUBLIC;
  GRANT EXECUTE ON FUNCTION ${sql.list(['is_open', 'allows', 'visible', 'ready'].map(own))} TO PUBLIC;`
}
