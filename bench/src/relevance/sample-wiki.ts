import { readSample } from '@qbe-kit/wiki/sample'
import type { Article } from '../common/corpus.ts'

/** The pages that the demo starts with. */
export async function readSampleWiki(): Promise<Article[]> {
  const pages: Article[] = []
  for await (const finding of readSample(() => undefined)) {
    if ('page' in finding) pages.push({ title: finding.page.title, text: finding.page.text })
  }
  return pages
}
