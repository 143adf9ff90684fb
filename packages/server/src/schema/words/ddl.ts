import type { SearchedText, WordsTable } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { LOCK_WAIT, quoteTable } from '../catalog.ts'
import { publicationsOfSchema } from '../publications.ts'
import { lexemesFunction } from './lexemes.ts'
import { objectsOf } from './objects.ts'
import { createTriggers, emptyFunction, hasSoundTriggers, writeFunction } from './triggers.ts'
import { createView } from './view.ts'

// Schemas, owners and the key's types are found when the block runs, so `qbe sql` needs no database
// and one script serves every tenant. They then take the places of the @names@ in the statements.

export const WORDS_INDEX = 'USING gin (qbe_words)'

const FUNCTIONS = ['lexemes', 'write', 'empty', 'is_open', 'allows', 'visible', 'ready']

/** The key's columns for our table. They are widened, so that `int` may become `bigint` later. */
const keyDefinition = ({ key }: WordsTable, table: Fragment): Fragment => sql`(
    SELECT string_agg(format('qbe_key_%s %s%s', place - 1,
      CASE WHEN atttypid IN ('int2'::regtype, 'int4'::regtype) THEN 'bigint'
        WHEN atttypid = 'varchar'::regtype THEN 'text' ELSE format_type(atttypid, -1) END,
      ' COLLATE ' || nullif(attcollation, 0)::regcollation), ', ' ORDER BY place)
    FROM unnest(ARRAY[${sql.list(key.map((column) => sql.escape(column)))}]) WITH ORDINALITY AS wanted (name, place)
    JOIN pg_attribute ON (attrelid, attname) = (${table}, name))`

/** Our table, if all is there and it was made for the key's present types. */
export const dataTableOf = (words: WordsTable, table: Fragment): Fragment => sql`(
    SELECT data.oid::regclass FROM pg_class searched
    JOIN pg_class shown ON (shown.relnamespace, shown.relname) = (searched.relnamespace, ${sql.escape(words.name)})
    JOIN pg_type shape ON (shape.typnamespace, shape.typname) = (searched.relnamespace, ${sql.escape(`${words.name}_row`)})
    JOIN pg_class data ON data.reloftype = shape.oid
    WHERE searched.oid = ${table} AND ${keyDefinition(words, table)} =
      ${keyDefinition({ ...words, key: words.keyColumns.map((column) => column.inline()) }, sql`data.oid`)})`

/** Drops all that belongs to one table of words, wherever it is kept. */
function dropWords(name: string, schema: Fragment): Fragment {
  const names = (endings: readonly string[]): Fragment =>
    sql.list(endings.map((ending) => sql.escape(`${name}_${ending}`)))
  const homes = sql`(${schema}, to_regnamespace(quote_ident(${homeName(schema)})))`
  return sql`
    FOR statement IN
      SELECT format('DROP FUNCTION %s CASCADE', oid::regprocedure) FROM pg_proc
      WHERE pronamespace IN ${homes} AND proname IN (${names(FUNCTIONS)})
      UNION ALL SELECT format('DROP TABLE %s CASCADE', oid::regclass) FROM pg_class
      WHERE relnamespace IN ${homes} AND relname IN (${names(['data', 'tasks'])})
      UNION ALL SELECT format('DROP TYPE %s', oid::regtype) FROM pg_type
      WHERE typnamespace = ${schema} AND typname = ${names(['row'])}
    LOOP EXECUTE statement; END LOOP;`
}

/** The table is locked first, as a search locks it, so that the two cannot deadlock. */
export const dropStatement = (name: string, table: string): Fragment => sql`DO $qbe$
DECLARE
  schema oid := (SELECT relnamespace FROM pg_class WHERE oid = ${sql.escape(table)}::regclass);
  statement text;
BEGIN
  PERFORM set_config('lock_timeout', ${sql.escape(LOCK_WAIT)}, true);
  LOCK TABLE ${sql.raw(table)};${dropWords(name, sql`schema`)}
END $qbe$`

const homeName = (schema: Fragment): Fragment =>
  sql`(SELECT 'qbe_' || CASE WHEN octet_length(nspname) < 60 THEN nspname ELSE md5(nspname) END FROM pg_namespace WHERE oid = ${schema})`

/** Makes whatever is missing, and notes what `qbe apply` then has to fill. With nothing to do, it takes no lock. */
export function createWords(
  words: WordsTable,
  analysis: SearchedText['analysis'],
  mark: Fragment,
): Fragment {
  const objects = objectsOf(words, sql`@schema@`, sql`@home@`)
  const { own, view, type, data, tasks, keyColumns } = objects
  const title = quoteTable(words.table)
  const refuse = (problem: string): Fragment =>
    sql`RAISE EXCEPTION USING ERRCODE = 'feature_not_supported', MESSAGE = ${sql.escape(`${title} ${problem}`)};`
  const fields = sql.escape(words.fields.map(({ text }) => text.inline()).join())
  const owned = [
    ...[data, tasks].map((each) => sql`TABLE ${each}`),
    sql`TYPE ${type}`,
    sql`VIEW ${view}`,
    ...FUNCTIONS.map((ending) => sql`FUNCTION ${own(ending)}`),
  ]

  return sql`DO $qbe$
DECLARE
  app regclass := ${sql.escape(title)};
  class pg_class := (SELECT pg_class FROM pg_class WHERE oid = app);
  home text := quote_ident(${homeName(sql`class.relnamespace`)});
  kept regclass := ${dataTableOf(words, sql`app`)};
  lock_wait text := current_setting('lock_timeout');
  statement text;
  ddl text := '';
BEGIN
  IF kept IS NOT NULL AND ${hasSoundTriggers(words, sql`app`)} THEN RETURN; END IF;
  PERFORM set_config('lock_timeout', ${sql.escape(LOCK_WAIT)}, true);

  IF class.relkind NOT IN ('r', 'p') OR class.relkind = 'r' AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = app)
    OR EXISTS (SELECT FROM pg_partition_tree(app) JOIN pg_foreign_table ON ftrelid = relid) THEN
    ${refuse("has rows whose writes its triggers would not see: it is a view, or has child tables or foreign partitions. Remove stored: 'table'")}
  END IF;

  IF kept IS NOT NULL THEN
    home := (SELECT relnamespace::regnamespace FROM pg_class WHERE oid = kept);
    ddl := $ddl$ INSERT INTO ${tasks} (task) VALUES ('repair'); $ddl$;
  ELSE${dropWords(words.name, sql`class.relnamespace`)}
    -- A schema of our own is out of the way of ORMs and of grants on the app's schema.
    IF to_regnamespace(home) IS NULL AND has_database_privilege(current_database(), 'CREATE') THEN
      EXECUTE format('CREATE SCHEMA %s AUTHORIZATION %s', home, class.relowner::regrole);
    END IF;
    IF has_schema_privilege(class.relowner, to_regnamespace(home), 'CREATE') IS NOT TRUE THEN
      home := class.relnamespace::regnamespace;
    END IF;
    IF EXISTS (${publicationsOfSchema(sql`home`)})
      AND EXISTS (SELECT FROM pg_replication_slots WHERE plugin = 'pgoutput' AND database = current_database()) THEN
      ${refuse('is in a database with a publication for all tables. It would send the table of words too, and stop its subscribers. Publish FOR TABLES IN SCHEMA instead')}
    END IF;
    ddl := $ddl$
  -- A typed table goes with the app's schema, when that is dropped.
  CREATE TYPE ${type} AS (@key@, qbe_words tsvector);
  CREATE TABLE ${data} OF ${type} (CONSTRAINT ${sql.raw(`${words.name}_key`)} PRIMARY KEY (${sql.list(keyColumns)}));
  ALTER TABLE ${data} ALTER qbe_words SET STATISTICS 300, ALTER qbe_words SET STORAGE MAIN;
  CREATE TABLE ${tasks} (task text NOT NULL, @key@);
  ALTER TABLE ${tasks} REPLICA IDENTITY FULL;
  INSERT INTO ${tasks} (task) VALUES ('fill');
${lexemesFunction(words, objects, analysis)}
${writeFunction(words, objects)}
${emptyFunction(objects)}
  REVOKE ALL ON FUNCTION ${own('write')}, ${own('empty')} FROM PUBLIC;
${createView(words, objects)}
  COMMENT ON VIEW ${view} IS ${mark};
  ${sql.raw('\n  ').join(owned.map((each) => sql`ALTER ${each} OWNER TO @owner@;`))} $ddl$;
    IF class.relrowsecurity THEN ddl := ddl || $ddl$ ALTER TABLE ${data} ENABLE ROW LEVEL SECURITY; $ddl$; END IF;
  END IF;
  -- Last, since this alone locks the app's table.
  ddl := ddl || $ddl$${createTriggers(words, objects)} $ddl$;

  ddl := replace(ddl, '@schema@', class.relnamespace::regnamespace::text);
  ddl := replace(ddl, '@home@', home);
  ddl := replace(ddl, '@owner@', class.relowner::regrole::text);
  ddl := replace(ddl, '@key@', ${keyDefinition(words, sql`app`)});
  ddl := replace(ddl, '@is_partitioned@', (class.relkind = 'p')::text);
  ddl := replace(ddl, '@path@', (SELECT concat_ws(', ', string_agg(quote_ident(name), ', '), 'pg_temp')
    FROM unnest(current_schemas(true)) AS name WHERE NOT starts_with(name, 'pg_temp')));
  -- A trigger's rows have no value for a virtual column.
  ddl := replace(ddl, '@compares@', (NOT EXISTS (
    SELECT FROM pg_attribute WHERE attrelid = app AND attgenerated = 'v' AND strpos(${fields}, attname) > 0))::text);
  EXECUTE ddl;

  kept := home || ${sql.escape(`.${words.name}_data`)};
  -- Default privileges may have shared the new tables.
  FOR statement IN
    SELECT DISTINCT format('REVOKE ALL ON %s FROM %s', oid::regclass, coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC'))
    FROM pg_class, aclexplode(relacl) WHERE grantee <> relowner
      AND oid IN (kept, (home || ${sql.escape(`.${words.name}_tasks`)})::regclass)
  LOOP EXECUTE statement; END LOOP;
  -- A table that has never had rows needs no fill.
  IF NOT EXISTS (SELECT FROM (SELECT app UNION SELECT relid FROM pg_partition_tree(app)) AS part (id) WHERE pg_relation_size(id) > 0) THEN
    EXECUTE format(${sql.escape(`CREATE INDEX IF NOT EXISTS ${words.name}_gin ON %s ${WORDS_INDEX} WITH (fastupdate = off)`)}, kept);
    EXECUTE format(${sql.escape(`DELETE FROM %s.${words.name}_tasks`)}, home);
  END IF;
  PERFORM set_config('lock_timeout', lock_wait, true);
END $qbe$`
}
