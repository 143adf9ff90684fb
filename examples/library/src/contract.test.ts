import { itReadsReleasedUrls } from '@qbe-kit/dev/testing'
import { books } from './books.ts'

itReadsReleasedUrls('books', books)
