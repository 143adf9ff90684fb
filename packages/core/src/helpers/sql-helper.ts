import type { Fragment } from '@qbe-kit/sql'
import type { Coerced, Criterion } from '../criteria/types.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { Allowed, Choices, TypedOptions, TypeName } from './options.ts'

type Written<Value, Many> = (value: NoInfer<Many extends true ? Value[] : Value>) => Fragment

/**
 * Any SQL. The condition gets one value at a time, or with `multiple` the whole list.
 *
 * @example
 * ```ts
 * import { sqlHelper } from '@qbe-kit/core'
 * import { sql } from '@qbe-kit/sql'
 *
 * const shorter = sqlHelper((n) => sql`length(state ->> 'body') < ${n}`, { type: 'int' })
 * ```
 */
export function sqlHelper<
  const Type extends TypeName = 'text',
  const Options extends Choices = never,
  Value = Coerced<Type>,
  Many extends boolean = false,
  Keys extends keyof TypedOptions | 'order' | 'multiple' = never,
>(
  condition: Written<Value, Many>,
  options?: TypedOptions<Type, Options, Value> & {
    /** The sort expression. If it uses the value, it is skipped when there is no criterion. */
    readonly order?: Written<Value, Many>
    readonly multiple?: Many
  } & Partial<Record<Keys, unknown>>,
): Helper<Criterion<Allowed<Type, Options>>, 'order' extends Keys ? true : false> {
  return defineBuiltIn<never>((source) => {
    checkOptions(source, options, 'order multiple')
    return { ...options, where: condition }
  })
}
