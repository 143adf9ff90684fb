import { defineQbe, match, scalar, textArray, textSearch } from '@qbe-kit/core'

/** What can be searched. The server and the browser both import it. */
export const posts = defineQbe({
  table: 'posts',
  key: 'id',
  helpers: {
    text: textSearch({ A: 'title', D: 'body' }, 'english', { label: 'Search' }),
    status: match('status', {
      facet: true,
      options: [
        { value: 'DRAFT', label: 'Draft' },
        { value: 'PUBLISHED', label: 'Published' },
      ],
    }),
    tags: textArray('tags', { facet: true }),
    likes: scalar('likes', { type: 'int' }),
    created: scalar('created_at', { type: 'timestamptz' }),
  },
})
