import { expectTypeOf } from 'vitest'
import { sql, type Fragment } from './index.ts'

declare const typed: string
declare const direction: 'ASC' | 'DESC'

expectTypeOf(sql.literal('now()')).toEqualTypeOf<Fragment>()
expectTypeOf(sql.literal(direction)).toEqualTypeOf<Fragment>()
expectTypeOf(sql.format('a = {}', [typed])).toEqualTypeOf<Fragment>()
expectTypeOf(sql.raw(typed).query()).toEqualTypeOf<{ text: string; values: unknown[] }>()

// @ts-expect-error -- any string
sql.literal(typed)
// @ts-expect-error -- a template that holds any string
sql.literal(`ORDER BY ${typed}`)
// @ts-expect-error -- any string
sql.format(typed)
// @ts-expect-error -- a template that holds any string
sql.format(`a = ${typed}`)
// @ts-expect-error -- not a template
sql(['a'])
// @ts-expect-error -- a condition is a fragment
sql.all(['a = 1'])
// @ts-expect-error -- a look-alike
sql.all([{ text: '', values: [] }])
