import { loadDate, loadTimestamp, loadTimestamptz } from './dates.ts'

/** Turns PostgreSQL's output text into a JavaScript value. */
export type Loader = (text: string) => unknown

function loadBytea(text: string): Buffer {
  if (text.startsWith('\\x')) return Buffer.from(text.slice(2), 'hex')
  // bytea_output = 'escape'
  const bytes = text.replace(/\\(\\|\d{3})/g, (_, code: string) =>
    code === '\\' ? code : String.fromCharCode(parseInt(code, 8)),
  )
  return Buffer.from(bytes, 'latin1')
}

const loadBoolean: Loader = (text) => text === 't'
const loadJson: Loader = (text) => JSON.parse(text)

/** The OIDs of a type and of its array type, which are the same on every server. */
type Oids = readonly [type: number, array: number]

/** A type without a loader stays text, which loses nothing. */
export const SCALARS: Record<string, readonly [...Oids, load?: Loader]> = {
  bool: [16, 1000, loadBoolean],
  bytea: [17, 1001, loadBytea],
  int2: [21, 1005, Number],
  int4: [23, 1007, Number],
  oid: [26, 1028, Number],
  float4: [700, 1021, Number],
  float8: [701, 1022, Number],
  json: [114, 199, loadJson],
  jsonb: [3802, 3807, loadJson],
  date: [1082, 1182, loadDate],
  timestamp: [1114, 1115, loadTimestamp],
  timestamptz: [1184, 1185, loadTimestamptz],
  int8: [20, 1016],
  numeric: [1700, 1231],
  money: [790, 791],
  char: [18, 1002],
  name: [19, 1003],
  text: [25, 1009],
  bpchar: [1042, 1014],
  varchar: [1043, 1015],
  xml: [142, 143],
  time: [1083, 1183],
  timetz: [1266, 1270],
  interval: [1186, 1187],
  uuid: [2950, 2951],
  inet: [869, 1041],
  cidr: [650, 651],
  macaddr: [829, 1040],
  macaddr8: [774, 775],
  bit: [1560, 1561],
  varbit: [1562, 1563],
  point: [600, 1017],
  tsvector: [3614, 3643],
  tsquery: [3615, 3645],
  regclass: [2205, 2210],
  regtype: [2206, 2211],
}

export const RANGES: Record<string, readonly [...Oids, subtype: number]> = {
  int4range: [3904, 3905, 23],
  int8range: [3926, 3927, 20],
  numrange: [3906, 3907, 1700],
  daterange: [3912, 3913, 1082],
  tsrange: [3908, 3909, 1114],
  tstzrange: [3910, 3911, 1184],
}
