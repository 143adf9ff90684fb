/** Start-up options that hosts and roles really have, for `pg.Pool`. */
export const UNUSUAL_SETTINGS = [
  '-c extra_float_digits=0 -c DateStyle=SQL,DMY -c TimeZone=Asia/Kolkata -c IntervalStyle=sql_standard',
  '-c extra_float_digits=-3 -c DateStyle=German -c TimeZone=America/St_Johns -c IntervalStyle=iso_8601 ' +
    '-c bytea_output=escape -c default_text_search_config=french -c search_path=pg_catalog,public -c standard_conforming_strings=off',
]
