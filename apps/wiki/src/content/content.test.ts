import { expect, test } from 'vitest'
import { outline } from '../testing/files.ts'
import { fromText } from './from-text.ts'
import { markPattern, wordsOf } from './marks.ts'

test('plain text gets its lists and headings, and loses its hard wrapping', () => {
  const line = 'word '.repeat(14).trim()
  expect(outline(fromText(`Care\n\n   ${line}\n   ${line}\n   a\n   b\n\n- c\n- d\n\nEnd`))).toBe(
    `h2(Care) p(${line} ${line} a\nb) ul(li(c) li(d)) p(End)`,
  )
})

test('marks whole words, parts of camel case, and runs in scripts without spaces', () => {
  const text = 'A PondLogger logs ponds, responds; 计算机科学 pond'
  expect(wordsOf(text)).toEqual(expect.arrayContaining(['PondLogger', 'Pond', 'Logger']))
  const parts = text.split(markPattern(['Logger', 'pond', 'ponds', '科学']))
  expect(parts.filter((_, at) => at % 2)).toEqual(['Logger', 'ponds', '科学', 'pond'])
})
