/** Whose work the sample pages are. */
export const sampleCredit = {
  text: 'Sample pages from the TiddlyWiki documentation, © Jeremy Ruston and the UnaMesa Association, under the BSD 3-Clause licence.',
  url: 'https://tiddlywiki.com/#License',
}
