import { createDatabase } from '@qbe-kit/pg'
import { defineQbe, textSearch } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'

const { db, url } = await openDatabase()
const TEXT =
  'ÉCOLE Istanbul İnci ΚΟΣΜΟΣ Лягушки—ЖАБЫ «ÜberPond» l’été 计算机 ภาษาไทย हिन्दी Straße ①'
const qbe = defineQbe({ table: 'one', key: 'id', helpers: { text: textSearch('body', 'french') } })
const lexemes = sql`SELECT ${qbe.fields.get('text').context.expression}::text AS lexemes FROM (SELECT ${TEXT}::text AS body) AS one`

it.each([
  "LOCALE 'C'",
  "LOCALE_PROVIDER icu ICU_LOCALE 'en-US'",
  "LOCALE_PROVIDER icu ICU_LOCALE 'tr' LOCALE 'C'",
])('gives the same lexemes under %s', async (locale) => {
  const address = new URL(url)
  const name = `${address.pathname.slice(1)}_locale`
  await db.execute(sql.raw(`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8' ${locale}`))
  address.pathname = name
  const other = createDatabase(address.href)
  try {
    expect(await other.one(lexemes)).toEqual(await db.one(lexemes))
    expect((await other.one(lexemes)).lexemes).toMatch(/'ecole':1A.*'inci'.*'жабы'/)
  } finally {
    await other.close()
    await db.execute(sql.raw(`DROP DATABASE ${name} WITH (FORCE)`))
  }
})
