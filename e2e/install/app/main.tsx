import { createRoot } from 'react-dom/client'
import { books } from './books.ts'
import { Page } from './page.tsx'

// @ts-expect-error a year is a number, so the types have come along
books.where({ year: '1990' })

createRoot(document.getElementById('root') ?? document.body).render(<Page />)
