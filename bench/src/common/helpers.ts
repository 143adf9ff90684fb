import { fulltext, textSearch } from '@qbe-kit/core'

const FIELDS = { A: 'title', D: 'body' }

/** The demo's search box as it was first released. */
export const releasedText = fulltext(FIELDS, 'english', {
  stored: true,
  snippet: 'body',
  prefix: true,
  fuzzy: true,
  unaccent: true,
})

/** Default options, but for the stored words. */
export const defaultText = textSearch(FIELDS, 'english', { stored: 'table' })

export const columnText = textSearch(FIELDS, 'english', { stored: true })

/** The same words with a boost that changes nothing, so that every match is scored. */
export const unindexedText = textSearch(FIELDS, 'english', { stored: 'table', boost: '1 + 0' })
