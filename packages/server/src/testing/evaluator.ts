// The criteria table read plainly, over documents in memory. It shares no code with the compiler.

const isBlank = (value) =>
  value === undefined || value === null || (typeof value === 'string' && value.trim() === '')
const bytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))
const dayIn = (time, timeZone) => new Date(time).toLocaleDateString('sv', { timeZone })

const compareTime = (stored, given, zone) =>
  given.length === 10 ? bytes(dayIn(stored, zone), given) : Date.parse(stored) - Date.parse(given)
const under = (path, parent) => `${path}/`.startsWith(parent.endsWith('/') ? parent : `${parent}/`)

/** Two people share each name. */
const ownerName = (key) => 9 - Math.floor(key / 2)

const FIELDS = {
  name: { compare: bytes, sort: bytes },
  stars: { compare: (a, b) => a - b, sort: (a, b) => a - b },
  price: { compare: (a, b) => a - Number(b), sort: (a, b) => a - b },
  at: { compare: compareTime, sort: (a, b) => Date.parse(a) - Date.parse(b) },
  flag: { is: (stored, given) => stored === given, sort: (a, b) => a - b },
  status: { is: (stored, given) => stored === given },
  tags: { is: (stored, given) => stored.includes(given) },
  path: { is: under, sort: bytes },
  title: { is: (stored, given) => stored.toLowerCase().includes(given.toLowerCase()), sort: bytes },
  // A row holds the keys that it reaches in scope. Their names sort the other way round.
  owner: {
    is: (stored, given) => stored === Number(given),
    sort: (a, b) => ownerName(a) - ownerName(b),
  },
  boss: {
    is: (stored, given) => stored === String(given),
    sort: (a, b) => ownerName(a) - ownerName(b),
  },
  readers: { is: (stored, given) => stored.includes(Number(given)) },
  body: {
    is: (stored, given) => given.split(' ').every((word) => stored.split(' ').includes(word)),
  },
}

/** A list of predicates as one, or undefined for "no filter" when they are all blank. */
function joined(method, tests) {
  const real = tests.filter(Boolean)
  return real.length === 0 ? undefined : (row) => real[method]((test) => test(row))
}
const negated = (test) => test && ((row) => !test(row))

function criterionTest(name, criterion, zone) {
  if (isBlank(criterion)) return undefined
  const each = (list) => list.map((item) => criterionTest(name, item, zone))
  if (Array.isArray(criterion)) return joined('some', each(criterion))
  const has = (row) =>
    row[name] !== undefined &&
    row[name] !== null &&
    !(Array.isArray(row[name]) && row[name].length === 0)
  if (typeof criterion === 'object' && 'not' in criterion)
    return negated(criterionTest(name, criterion.not, zone))
  if (typeof criterion === 'object' && 'missing' in criterion)
    return (row) => has(row) !== criterion.missing
  if (name === 'notes') {
    const inner = criteriaTest(criterion, zone)
    return inner && ((row) => row.notes.some(inner))
  }
  const { is, compare } = FIELDS[name]
  if (typeof criterion !== 'object') {
    return (row) =>
      has(row) && (is ? is(row[name], criterion) : compare(row[name], criterion, zone) === 0)
  }
  if ('all' in criterion) return joined('every', each(criterion.all))
  const holds = {
    min: (sign) => sign >= 0,
    gt: (sign) => sign > 0,
    max: (sign) => sign <= 0,
    lt: (sign) => sign < 0,
  }
  return joined(
    'every',
    Object.entries(criterion).map(
      ([bound, value]) =>
        !isBlank(value) && ((row) => has(row) && holds[bound](compare(row[name], value, zone))),
    ),
  )
}

function criteriaTest(criteria, zone) {
  return joined(
    'every',
    Object.entries(criteria).map(([key, value]) => {
      if (key === '$not') return negated(criteriaTest(value, zone))
      if (!key.startsWith('$')) return criterionTest(key, value, zone)
      return joined(
        key === '$or' ? 'some' : 'every',
        value.map((inner) => criteriaTest(inner, zone)),
      )
    }),
  )
}

export const matching = (rows, criteria, zone) =>
  rows.filter(criteriaTest(criteria, zone) ?? (() => true))

export function sorted(rows, orderBy) {
  return rows.toSorted((a, b) => {
    for (const [name, descending] of orderBy) {
      const [x, y] = [a[name] ?? null, b[name] ?? null]
      const sign =
        x === null || y === null
          ? (x === null) - (y === null)
          : FIELDS[name].sort(x, y) * (descending ? -1 : 1)
      if (sign !== 0) return sign
    }
    return orderBy.at(-1)?.[1] ? b.id - a.id : a.id - b.id
  })
}

/** The criteria that a facet's counts apply. */
export function withoutOwn(criteria, name) {
  const { [name]: own, $and = [], ...others } = criteria
  return {
    ...others,
    ...(own?.all && { [name]: own }),
    $and: $and.map((inner) => withoutOwn(inner, name)),
  }
}

/** Counts by value, as JSON text. `valuesOf` gives a row's values. */
export function tally(rows, valuesOf) {
  const counts = {}
  for (const row of rows) {
    const values = [valuesOf(row)]
      .flat()
      .filter((value) => value !== undefined && value !== null && value !== '')
    for (const key of new Set(values.map((value) => JSON.stringify(value))))
      counts[key] = (counts[key] ?? 0) + 1
  }
  return counts
}

export function childOf(path, parent) {
  if (typeof path !== 'string') return undefined
  const start = parent ? parent.replace(/\/?$/, '/') : path.startsWith('/') ? '/' : ''
  const [part] = path.slice(start.length).split('/')
  return path.startsWith(start) && part ? start + part : undefined
}
