import type { WordsTable } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { freshWords } from './lexemes.ts'
import { asString, columnsOf, equal, type WordsObjects } from './objects.ts'

// Only functions' bodies name the app's columns, so that nothing of ours blocks ALTER COLUMN.

const DEFINER = sql`SECURITY DEFINER SET search_path = @path@`

/** The key and the searched fields of two rows are the same, byte for byte. */
function isUnchanged(
  { key, fields }: WordsTable,
  { alias }: WordsObjects,
  before: Fragment,
  after: Fragment,
): Fragment {
  const valuesOf = (row: Fragment): Fragment =>
    sql.list([
      ...key.map((column) => sql`${row}.${sql.identifier(column)}`),
      ...fields.map(
        ({ text, ofRow }) =>
          sql`${ofRow?.(row) ?? sql`(SELECT ${text} FROM (SELECT ${row}.*) AS ${alias})`}::text COLLATE "C"`,
      ),
    ])
  return sql`@compares@ AND ROW(${valuesOf(before)}) IS NOT DISTINCT FROM ROW(${valuesOf(after)})`
}

/**
 * Keeps one row's words, in the writer's transaction. It writes outside any EXCEPTION block where it
 * can: each such write takes a subtransaction's ID, and many of those slow the whole server.
 */
export function writeFunction(words: WordsTable, objects: WordsObjects): Fragment {
  const { own, table, alias, data, tasks, key, keyColumns } = objects
  const keyOf = (row: Fragment): Fragment[] =>
    columnsOf(
      row,
      words.key.map((column) => sql.identifier(column)),
    )
  const [oldKey, newKey] = [
    columnsOf(sql`qbe_old`, keyColumns),
    columnsOf(sql`qbe_new`, keyColumns),
  ]
  const [first, second] = [sql.raw('($1)'), sql.raw('($2)')]
  const variables = [...oldKey, ...newKey]
  const values = [...keyOf(sql`OLD`), ...keyOf(sql`NEW`)]
  const fresh = freshWords(words, objects)
  const write = sql`
      IF qbe_has_left THEN DELETE FROM ${data} WHERE ${equal(keyColumns, oldKey)}; END IF;
      IF qbe_new.qbe_words IS NOT NULL THEN
        INSERT INTO ${data} VALUES (qbe_new.*)
        ON CONFLICT (${sql.list(keyColumns)}) DO UPDATE SET qbe_words = excluded.qbe_words;
      END IF;`
  return sql`
  CREATE FUNCTION ${own('write')}() RETURNS trigger LANGUAGE plpgsql ${DEFINER} AS $function$
  #variable_conflict use_column
  DECLARE
    qbe_old ${data};
    qbe_new ${data};
    qbe_is_same boolean;
    qbe_has_left boolean;
    qbe_detail text;
  BEGIN
    BEGIN
      IF TG_OP = 'UPDATE' AND ${isUnchanged(words, objects, sql`OLD`, sql`NEW`)} THEN RETURN NULL; END IF;
      ${sql` `.join(variables.map((variable, at) => sql`${variable} := ${values[at]};`))}
      qbe_is_same := false;
    EXCEPTION WHEN syntax_error_or_access_rule_violation OR data_exception THEN
      NULL;
    END;
    BEGIN
      -- After a change of type, a connection that was already open can only read the rows afresh.
      IF qbe_is_same IS NULL THEN
        EXECUTE ${asString(sql`SELECT ${sql.list([...keyOf(first), ...keyOf(second)])}`)} INTO ${sql.list(variables)} USING OLD, NEW;
      END IF;
      qbe_has_left := ROW(${sql.list(oldKey)}) IS DISTINCT FROM ROW(${sql.list(newKey)}) AND TG_OP <> 'INSERT'
        AND NOT EXISTS (SELECT FROM ${table} WHERE ${equal(key, oldKey)});
      BEGIN
        IF qbe_is_same IS NULL THEN
          EXECUTE ${asString(sql`SELECT ${isUnchanged(words, objects, first, second)}`)} INTO qbe_is_same USING OLD, NEW;
        END IF;
        IF qbe_is_same OR NOT ROW(${sql.list(newKey)}) IS NOT NULL THEN
          NULL;
        ELSIF current_setting('transaction_isolation') = 'serializable' OR row_security_active(TG_RELID) THEN
          -- Reading the table would make writers conflict, or miss the row.
          EXECUTE ${asString(sql`SELECT ${fresh} FROM (SELECT ${first}.*) AS ${alias}`)} INTO qbe_new.qbe_words USING NEW;
        ELSE
          -- One of the app's own triggers may have changed the row again.
          SELECT ${fresh} INTO qbe_new.qbe_words FROM ${table} WHERE ${equal(key, newKey)} LIMIT 1;
        END IF;
      EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
        qbe_new.qbe_words := '';
      END;
    EXCEPTION WHEN syntax_error_or_access_rule_violation OR invalid_schema_name OR data_exception THEN
      -- A column or the table has been renamed or dropped. The write goes on, and searches say so.
      INSERT INTO ${tasks} (task) SELECT 'repair' WHERE NOT EXISTS (SELECT FROM ${tasks} WHERE task = 'repair');
      RETURN NULL;
    END;
    IF current_setting('transaction_isolation') IN ('read committed', 'read uncommitted') THEN${write}
      RETURN NULL;
    END IF;
    BEGIN${write}
    EXCEPTION WHEN serialization_failure THEN
      -- Only the fill can have written these words since the snapshot, and it comes back for them.
      GET STACKED DIAGNOSTICS qbe_detail = PG_EXCEPTION_DETAIL;
      IF qbe_detail <> '' THEN RAISE; END IF;
      INSERT INTO ${tasks} VALUES ('row', ${sql.list(oldKey)}), ('row', ${sql.list(newKey)});
    END;
    RETURN NULL;
  END $function$;`
}

/** Words that are left behind match no row, so this never waits long and never fails. */
export const emptyFunction = ({ own, data }: WordsObjects): Fragment => sql`
  CREATE FUNCTION ${own('empty')}() RETURNS trigger LANGUAGE plpgsql ${DEFINER} SET lock_timeout = '2s' AS $function$
  BEGIN
    TRUNCATE ${data};
    RETURN NULL;
  EXCEPTION WHEN lock_not_available OR object_in_use OR deadlock_detected OR undefined_table OR invalid_schema_name THEN
    RETURN NULL;
  END $function$;`

/** ALWAYS has them fire on a logical subscriber too. WHEN has them dropped with our tables. */
export function createTriggers(
  { name }: WordsTable,
  { own, table, data, tasks }: WordsObjects,
): Fragment {
  const [onWrite, onTruncate] = [sql.raw(name), sql.raw(`${name}_empty`)]
  const when = sql`WHEN (${asString(data)}::regclass <> ${asString(tasks)}::regclass)`
  return sql`
  CREATE OR REPLACE TRIGGER ${onWrite} AFTER INSERT OR UPDATE OR DELETE ON ${table}
  FOR EACH ROW ${when} EXECUTE FUNCTION ${own('write')}();
  CREATE OR REPLACE TRIGGER ${onTruncate} AFTER TRUNCATE ON ${table}
  FOR EACH STATEMENT ${when} EXECUTE FUNCTION ${own('empty')}();
  ALTER TABLE ${table} ENABLE ALWAYS TRIGGER ${onWrite}, ENABLE ALWAYS TRIGGER ${onTruncate};`
}

/** Disabling and enabling a trigger leaves it short of ALWAYS, which shows that it may have missed writes. */
export const hasSoundTriggers = ({ name }: WordsTable, table: Fragment): Fragment => sql`(
    SELECT count(*) FILTER (WHERE tgrelid = ${table}) = 2 AND bool_and(tgenabled = 'A') FROM pg_trigger
    WHERE tgname IN (${sql.escape(name)}, ${sql.escape(`${name}_empty`)})
      AND (tgrelid = ${table} OR tgrelid IN (SELECT relid FROM pg_partition_tree(${table}))))`
