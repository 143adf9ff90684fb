import { sql, type Fragment } from '@qbe-kit/sql'
import { UNACCENT_EXTENSION } from '../../expressions/unaccent.ts'
import type { Requirement } from '../../helpers/definition.ts'

export interface Configuration {
  readonly name: Fragment
  readonly requires: readonly Requirement[]
}

/** Accents are dropped by a copy of the configuration, so snippets still show the stored text. */
export function configuration(base: string, unaccent = false): Configuration {
  if (!unaccent) return { name: sql.escape(base), requires: [] }
  const copy = `qbe_${base.toLowerCase().replace(/\W/g, '_')}_unaccent`
  const original = `${sql.escape(base).inline()}::regconfig`
  const create =
    `DO $qbe$ DECLARE kind record; BEGIN ` +
    `IF EXISTS (SELECT FROM pg_ts_config WHERE cfgname = '${copy}' AND pg_ts_config_is_visible(oid)) THEN RETURN; END IF; ` +
    `EXECUTE format('CREATE TEXT SEARCH CONFIGURATION ${copy} (COPY = %s)', ${original}); ` +
    `FOR kind IN SELECT alias, string_agg(mapdict::regdictionary::text, ', ' ORDER BY mapseqno) AS dictionaries ` +
    `FROM pg_ts_config_map JOIN ts_token_type('default') ON tokid = maptokentype ` +
    `WHERE mapcfg = ${original} AND alias !~ 'ascii' AND alias ~ 'word' GROUP BY alias LOOP ` +
    `EXECUTE format('ALTER TEXT SEARCH CONFIGURATION ${copy} ALTER MAPPING FOR %s WITH %s, %s', kind.alias, ` +
    `(SELECT oid::regdictionary FROM pg_ts_dict WHERE dictname = 'unaccent' ORDER BY pg_ts_dict_is_visible(oid) DESC LIMIT 1), kind.dictionaries); ` +
    `END LOOP; END $qbe$`
  return { name: sql.escape(copy), requires: [UNACCENT_EXTENSION, { statement: create }] }
}
