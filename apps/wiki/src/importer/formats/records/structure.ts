import { z } from 'zod'
import { blockTags, inlineTags, safeAddress, type Content } from '../../../content/content.ts'
import { maxDepth } from '../../html/from-html.ts'
import { InputError } from '../../source.ts'

const count = z.int().min(0).optional()
const name = z.string().optional()

/** Built level by level, so that the check itself cannot be made to go too deep. */
function contentSchema(depth: number): z.ZodType<Content> {
  if (depth === 0) return z.array(z.string())
  const element = z.strictObject({
    tag: z.enum([...blockTags, ...inlineTags]),
    children: contentSchema(depth - 1),
    id: name,
    start: count,
    colSpan: count,
    rowSpan: count,
    href: z.string().regex(safeAddress).optional(),
    page: name,
    file: name,
    anchor: name,
  })
  return z.array(z.union([z.string(), element]))
}

// Tidying may add a paragraph, or a row and a cell, inside each level.
const structure = contentSchema(maxDepth * 3)

/** Checks the `structure` of a page from the demo's own export. */
export function readStructure(value: unknown): Content | undefined {
  if (value === undefined || value === null || value === '') return undefined
  if (structure.safeParse(value).success) return value as Content
  throw new InputError('"structure" is not as the export wrote it; without it, "text" is imported')
}
