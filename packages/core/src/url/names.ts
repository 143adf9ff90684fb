export const SORT = 'sort'
/** Holds, as JSON, the criteria that the flat form cannot say. */
export const WHERE = 'where'
/** `status._op=not`: how a form without JavaScript, whose input names are fixed, picks an operator. */
export const OPERATOR = '_op'
/** `cursor` is the page's, and a relation's fields stand beside `not` and `missing`. */
export const RESERVED_NAMES: readonly string[] = [SORT, WHERE, 'cursor', 'not', 'missing']

/** Options of the URL codec. */
export interface UrlOptions {
  /** Put before every parameter's name, as in `'left.'`, so two forms can share a URL. */
  readonly prefix?: string
}
