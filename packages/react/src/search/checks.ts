import type { OrderBy } from '@qbe-kit/core'
import type { FieldName } from '../form/types.ts'
import type { AnyClient } from './types.ts'

// Mistakes that the compiler reports as a sentence.

/** Nothing has this type, and the error starts with its text, as the name of what is missing. */
type Mistake<Text extends string> = Record<Text, never>

type InputOf<Find> = Find extends { '~types': { input: infer Input } }
  ? Input
  : Find extends
        | { query: (input: infer Input) => unknown }
        | { fetch: (input: infer Input) => unknown }
    ? Input
    : never

type NamesOf<Input> = Input extends { readonly criteria?: infer Criteria }
  ? keyof NonNullable<Criteria>
  : string

/** The helpers that the registry has and the client's search lacks, where both are known. */
type Unserved<Registry, Find> = [InputOf<Find>] extends [never]
  ? never
  : string extends FieldName<Registry>
    ? never
    : [NamesOf<InputOf<Find>>] extends [never]
      ? never
      : Exclude<FieldName<Registry>, NamesOf<InputOf<Find>>>

export type CheckedClient<Registry, Row, Client> = Client extends { find: { useQuery: unknown } }
  ? Mistake<'Pass api.useUtils().posts in place of api.posts.'>
  : Client extends { find: infer Find }
    ? [Unserved<Registry, Find>] extends [never]
      ? AnyClient<Row>
      : Mistake<`This client serves another registry: it has no helper ${Unserved<Registry, Find>}.`>
    : AnyClient<Row>

export type SortName<Registry> = Extract<OrderBy<Registry>[number], string>

type IsOrder<Text, Name extends string> = Text extends `${infer First},${infer Rest}`
  ? IsOrder<First, Name> | IsOrder<Rest, Name>
  : Text extends Name | `-${Name}` | ''
    ? true
    : false

/** Text that the compiler cannot see passes. A misspelt order is told the right ones. */
export type CheckedOrder<Registry, Order extends string> = string extends Order
  ? Order
  : Order extends unknown
    ? false extends IsOrder<Order, SortName<Registry>>
      ? SortName<Registry> | `-${SortName<Registry>}`
      : Order
    : never
