import { SqlError } from './error.ts'

const NAME = String.raw`(?:[a-z_][\w$]*|"(?:[^"\0]|"")+")`
const TWO_WORDS = 'double precision|(?:character|bit) varying'
const ENDING = 'with(?:out)? time zone|(?:year|month|day|hour|minute|second)(?: to [a-z]+)?'
const TYPE_NAME = new RegExp(
  String.raw`^(?:${TWO_WORDS}|${NAME}(?:\.${NAME})?)(?: ?\([\w, -]+\))?(?: (?:${ENDING}))?(?:\[\d*\])*$`,
  'i',
)

/** A type name becomes SQL text, so anything else in it is refused. */
export function checkTypeName(type: string): string {
  if (TYPE_NAME.test(type) && !type.includes('--')) return type
  throw new SqlError('invalid_type_name', `${JSON.stringify(type)} is not a PostgreSQL type name.`)
}
