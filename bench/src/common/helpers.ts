import * as core from '@qbe-kit/core'

const FIELDS = { A: 'title', D: 'body' }

/** The demo's search box as it was first released. */
export const releasedText = core.fulltext(FIELDS, 'english', {
  stored: true,
  snippet: 'body',
  prefix: true,
  fuzzy: true,
  unaccent: true,
})

const { textSearch } = core as { textSearch?: typeof core.fulltext }

/** Default options, but for the stored column. */
export const defaultText = textSearch?.(FIELDS, 'english', { stored: true }) ?? releasedText

/** The same column without the indexes, so that every match is scored. */
export const unindexedText =
  textSearch?.(FIELDS, 'english', { stored: true, index: false }) ?? releasedText
