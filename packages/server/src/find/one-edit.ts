const ALPHABETS = [
  'abcdefghijklmnopqrstuvwxyz',
  'абвгдежзийклмнопрстуфхцчшщъыьэюя',
  'αβγδεζηθικλμνξοπρστυφχψω',
]

/** Every word that one slip of the fingers could have turned into this one. */
export function oneEditFrom(word: string): Set<string> {
  const letters = Array.from(word)
  const alphabets = ALPHABETS.filter((alphabet) =>
    letters.some((letter) => alphabet.includes(letter)),
  )
  const alphabet = new Set([...Array.from(alphabets.join('')), ...letters])
  const edits = new Set<string>()
  for (let at = 0; at <= letters.length; at++) {
    const edit = (removed: number, added: string): void => {
      edits.add(letters.slice(0, at).join('') + added + letters.slice(at + removed).join(''))
    }
    edit(1, '')
    edit(
      2,
      letters
        .slice(at, at + 2)
        .reverse()
        .join(''),
    )
    for (const letter of alphabet) for (const removed of [0, 1]) edit(removed, letter)
  }
  edits.delete(word)
  return edits
}
