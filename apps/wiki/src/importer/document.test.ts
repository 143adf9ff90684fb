import { expect, test } from 'vitest'
import { toDocument } from './document.ts'

const documentOf = (page) => toDocument({ title: 'Newt', text: '', ...page }, () => undefined).doc

test('cleans the fields, keeps the paragraphs and derives the rest', () => {
  const page = {
    title: ' Cafe\u0301\u00A0 life ',
    text: '\nCafé life\r\n\r\nIt’s at https://example.org — 数学\r\n',
    keywords: [' a ', 'a', '', 'b'],
    author: ' ',
  }
  expect(documentOf(page)).toEqual({
    title: 'Café life',
    path: '/Café life',
    body: 'Café life\n\nIt’s at https://example.org — 数学',
    excerpt: 'It’s at https://example.org — 数学',
    keywords: ['a', 'b'],
    words: 7,
    externalLinks: true,
  })
})

test.each([
  [{ path: 'a//b/ c /' }, '/a/b/c'],
  [{ title: 'Guide/Setup' }, '/Guide/Setup'],
  [{ title: '/dev/null' }, '/∕dev∕null'],
  [{ title: '..' }, '/․․'],
])('%j is at %s', (page, path) => {
  expect(documentOf(page).path).toBe(path)
})

test('an excerpt never ends inside a character', () => {
  expect(documentOf({ text: `a${'🦎'.repeat(200)}` }).excerpt).toBe(`a${'🦎'.repeat(109)}…`)
})

test.each([
  [{ title: ' ' }, 'the title is blank'],
  [{ path: '/a/../b' }, 'holds "." or ".."'],
  [{ path: '/' }, 'names no page'],
  [{ keywords: ['é'.repeat(1001)] }, 'the keyword is 2002 bytes long'],
])('refusal %#', (page, message) => {
  expect(() => documentOf(page)).toThrow(message)
})
