import { expect, test } from 'vitest'
import { elementsOf } from '../../../content/content.ts'
import { toText } from '../../../content/to-text.ts'
import { outline } from '../../../testing/files.ts'
import { readWikitext } from './wikitext.ts'

const contentOf = (wikitext) => readWikitext(wikitext, 'Newt', new Map()).content

test.each([
  ['10<sup>18</sup> atoms', '10¹⁸ atoms'],
  ['C<sub>n</sub>H<sub>2n+2</sub>', 'CₙH₂ₙ₊₂'],
  ['2<sup>a/b</sup>, v<sub>y</sub>, the 2<sup>nd</sup>', '2^(a/b), v_y, the 2nd'],
  ['2<sup>2<sup>3</sup></sup>', '2^(2³)'],
  [
    'About {{val|6.2|e=18}} and {{val|1.5|0.2|e=-3|u=m|up=s}}.',
    'About 6.2×10¹⁸ and (1.5±0.2)×10⁻³ m/s.',
  ],
  ['So 5{{e|3}}, 1{{frac|2}} or {{frac|2|3|4}}.', 'So 5×10³, 1 1/2 or 2 3/4.'],
  ['Is {{convert|6|ft|2|in|m|1}} on {{convert|5|-|9|km2|abbr=on}}.', 'Is 6 ft 2 in on 5 – 9 km².'],
  ['An {{chem|SO|4|2-}} ion', 'An SO₄²⁻ ion'],
  ['If <math>x^{{2}} < \\frac{a|b}{c}</math>.', 'If x^{{2}} < \\frac{a|b}{c}.'],
  ['In 1905<ref>Page 7</ref> and 3<br>4', 'In 1905 and 3\n4\n\n1. Page 7'],
  ['{{Census|1810=9046}}', 'Census\n1810 | 9046'],
  ['So.{{sfn|Lee|1990|p=170}}', 'So.\n\n1. Lee, 1990, 170'],
  ['Died {{death date and age|1982|3|6|1905|2|2}}.', 'Died 1982-03-06 (born 1905-02-02).'],
  ['Worth {{inflation|US|800|1861}} now', 'Worth [inflation: US, 800, 1861] now'],
  ['Born {{birth date|1809|2|12}}.', 'Born February 12, 1809.'],
  ['A {{lang|fr|triton}}{{citation needed|date=May 2015}} ({{PAGENAME}})', 'A triton (Newt)'],
  ['{{Bio|Nome=Ada|Attività=[[matematica]]}}', 'Bio\nNome | Ada\nAttività | matematica'],
  ['{{Lead|Newts live in ponds.}} They swim.', 'Newts live in ponds. They swim.'],
  [
    '{{Infobox\n| image = a.jpg\n| food = worms\n}}\nThey swim.',
    'They swim.\n\nInfobox\nfood | worms',
  ],
  ['<table><tr><td align=center>a</td><td>b</td></tr></table>', 'a | b'],
  ['Use <pond_id> or <script>x</script> if a<b.', 'Use <pond_id> or <script>x</script> if a<b.'],
  ['Left {{open and [[open', 'Left {{open and [[open'],
  ['See [[File:a.png|thumb|20px|A [[newt]]]]it.\n[[de:Molch]]', 'See\n\nit.\n\nA newt'],
])('%s', (wikitext, text) => {
  expect(toText(contentOf(wikitext))).toBe(text)
})

test.each([
  ['== A ==\n=== B ===\nc\n== D ==', 'h2(A) h3(B) p(c) h2(D)'],
  ['a\nb\n\nc', 'p(a b) p(c)'],
  ["* a\n*# ''b\n*# c\n* d", 'ul(li(a ol(li(em(b)) li(c))) li(d))'],
  ['; a : b\n\n: c', 'dl(dt(a) dd(b)) blockquote(p(c))'],
  ['a\n b\n  c\nd', 'p(a) pre(b\n c) p(d)'],
  [
    '{| class="x"\n|+ T\n|-\n| style="y" | a || b\n! c\n|-\n|\n{|\n| d\n|}\n| e\n|}\nf',
    'table(caption(T) tr(td(a) td(b) th(c)) tr(td(table(tr(td(d)))) td(e))) p(f)',
  ],
])('the structure of %j', (wikitext, expected) => {
  expect(outline(contentOf(wikitext))).toBe(expected)
})

test('links lead to pages, headings and other sites, and never to a script', () => {
  const wikitext = `[[pond_life#Food|a]] [[/Care]] [[Help:A & B]] [https://example.org/?a&b c]
    [javascript:alert(1) d] <a href="javascript:alert(1)" onclick="x">e</a>`
  const links = elementsOf(contentOf(wikitext)).filter(({ tag }) => tag === 'a')
  expect(links.map(({ tag, children, ...target }) => target)).toEqual([
    { page: 'Pond life', anchor: 'Food' },
    { page: 'Newt/Care' },
    { page: 'Help:A & B' },
    { href: 'https://example.org/?a&b' },
  ])
})

test.each(['{{a|', '[[a|', '<b>', '<ref>', '{|\n|\n'])(
  '%j nested 3,000 deep keeps its text',
  (open) => {
    expect(toText(contentOf(`${open.repeat(3000)}newt${'}}'.repeat(3000)}`))).toContain('newt')
  },
)
