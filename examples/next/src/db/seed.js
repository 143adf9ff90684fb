import pg from 'pg'

const ANIMALS = ['newts', 'toads', 'frogs', 'herons', 'otters', 'dragonflies']
const DEEDS = ['Counting', 'Feeding', 'Drawing', 'Ringing', 'Rescuing']
const PLACES = ['pond', 'marsh', 'river', 'ditch']

const client = new pg.Client({ connectionString: process.env.DATABASE_URL })
await client.connect()
const { rowCount: isSeeded } = await client.query('SELECT FROM posts LIMIT 1')
const posts = PLACES.flatMap((place) =>
  DEEDS.flatMap((deed) => ANIMALS.map((animal) => ({ place, deed, animal }))),
)
for (const [at, { place, deed, animal }] of (isSeeded ? [] : posts).entries()) {
  await client.query(
    `INSERT INTO posts (team, title, body, status, tags, likes, created_at)
     VALUES ($1, $2, $3, $4, $5, $6, timestamptz '2025-01-01 12:00Z' + make_interval(days => $7))`,
    [
      place === 'ditch' ? 'blue' : 'red',
      `${deed} ${animal} at the ${place}`,
      `Notes from a morning spent ${deed.toLowerCase()} ${animal}, with what to bring next time.`,
      at % 5 === 0 ? 'DRAFT' : 'PUBLISHED',
      [animal, place],
      (at * 37) % 100,
      at * 3,
    ],
  )
}
await client.end()
