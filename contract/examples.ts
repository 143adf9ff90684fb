import { readFileSync } from 'node:fs'

/** The TypeScript examples of a page or of a source file's comments. A first line may name one. */
export function examplesIn(file) {
  const whole = readFileSync(new URL(`../${file}`, import.meta.url), 'utf8')
  const text = file.endsWith('.md') ? whole : whole.replace(/^ *\*(?: |$)/gm, '')
  return Array.from(text.matchAll(/^```(tsx?)\n([^]*?)^```/gm), ([, extension, code]) => ({
    name: /^\/\/ ([\w-]+\.tsx?)\b/.exec(code)?.[1],
    extension,
    code,
  }))
}
