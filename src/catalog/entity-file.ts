// Reads one `content/<kind>/<name>.md`. What it says is checked against the entity later, in `apply.ts`.
import * as z from 'zod'
import { PageOptions } from '../examples/directives.ts'
import { scanBlocks } from '../markdown/scan/blocks.ts'
import { readFrontMatter } from '../markdown/scan/front-matter.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { refuseConflict, refuseNewer } from '../project/stored.ts'
import { type FileExample, readExamples } from './file-examples.ts'
import { type Complain, FILE_SECTIONS, type FileSection, type SectionText, splitSections } from './file-sections.ts'
import type { Argument, ReturnedValue } from './schema.ts'
import { readArguments, readItems, splitTypes } from './typed-text.ts'

export const CONTENT_FORMAT = 1

export const EntityFrontMatter = z.strictObject({
  format: z.literal(CONTENT_FORMAT).optional().describe('The version of this file format.'),
  define: z.boolean().default(false).describe('The engine lacks this entity, and this file is all its documentation.'),
  type: z.string().min(1).optional().describe('The type of a setting that this file defines.'),
  default: z
    .union([z.string(), z.int(), z.boolean()], { error: 'write the value in quotes, such as "0.50"' })
    .optional()
    .describe('The default of a setting that this file defines.'),
  category: z.string().min(1).optional().describe("A function's category, which decides its page."),
  introduced_in: z
    .string({ error: 'write the version in quotes, such as "24.10"' })
    .regex(/^\d+\.\d+(\.\d+)*$/, 'expected a version, such as "24.10"')
    .optional()
    .describe('The version that introduced it.'),
  aliases: z.array(z.string().min(1)).default([]).describe("Other names for it, beside the engine's."),
  replace: z
    .array(z.enum(['description', 'arguments', 'parameters', 'examples', 'see_also']))
    .default([])
    .describe("The sections that take the place of the engine's, instead of adding to them."),
  chdoc: PageOptions.nullish().describe('Directives for every example in the file.'),
})
export type EntityFrontMatter = z.infer<typeof EntityFrontMatter>

export interface EntityFile {
  file: string
  front: EntityFrontMatter
  description: string
  syntax: string
  arguments: (Argument & { line: number })[]
  parameters: (Argument & { line: number })[]
  returnedValue: ReturnedValue
  examples: FileExample[]
  seeAlso: string[]
  /** Where each section that has something in it, and each key of the front matter, starts. */
  lines: Partial<Record<FileSection | keyof EntityFrontMatter, number>>
}

/** `text` has Unix line ends. A file with a mistake gives diagnostics and no value. */
export function readEntityFile(text: string, file: string): { value?: EntityFile; diagnostics: Diagnostic[] } {
  refuseConflict(text, file)
  const { value: front, diagnostics: faults, body, bodyLine } = readFrontMatter(text, EntityFrontMatter, file)
  const lines = text.split('\n').map((line) => line.trimEnd())
  const keys = lines.slice(0, bodyLine - 1).map((line) => /^(\w+):\s*(.*)/.exec(line))
  refuseNewer(Number.parseInt(keys.find((key) => key?.[1] === 'format')?.[2] ?? '', 10), CONTENT_FORMAT, file)
  if (!front) return { diagnostics: faults }

  const diagnostics: Diagnostic[] = []
  const complain: Complain = (line, message) => diagnostics.push({ severity: 'error', file, line, message })
  const parts = splitSections(lines, scanBlocks(body, bodyLine), bodyLine, complain)
  const textOf = (section: FileSection): string => (parts.get(section)?.lines.join('\n') ?? '').trim()
  const listOf = (section: FileSection): EntityFile['arguments'] => readList(parts.get(section), complain)
  const value: EntityFile = {
    file,
    front,
    description: textOf('description').replace(/^\s*\n/, ''),
    syntax: readSyntax(parts.get('syntax'), complain),
    arguments: listOf('arguments'),
    parameters: listOf('parameters'),
    returnedValue: splitTypes(textOf('returnedValue')),
    examples: readExamples(parts.get('examples'), complain),
    seeAlso: readItems(textOf('seeAlso')).map((item) => item.replace(/^`([^`]+)`$/, '$1')),
    lines: Object.fromEntries([
      ...keys.flatMap((key, index) => (key ? [[key[1], index + 1]] : [])),
      ...FILE_SECTIONS.filter(textOf).map((section) => [section, parts.get(section)?.line || 1]),
    ]),
  }
  return diagnostics.length ? { diagnostics } : { value, diagnostics }
}

function readSyntax(part: SectionText | undefined, complain: Complain): string {
  const forms = (part?.blocks ?? []).map(({ type, text, line }) => {
    if (type === 'code' || /^`[^`]+`$/.test(text)) return text.replace(/^`([^`]+)`$/, '$1').trim()
    complain(line, 'Syntax holds only a code block. Put the call in one, and move any text to the description.')
    return ''
  })
  return forms.filter(Boolean).join('\n')
}

function readList(part: SectionText | undefined, complain: Complain): EntityFile['arguments'] {
  if (!part) return []
  const { items, strays } = readArguments(part.lines)
  const form = 'Write an item as: - `name` — What it is. Type: `String`.'
  const bullet = items[0]?.name === '' && /^[-*+] /.test(items[0].description)
  const stray = bullet ? part.lines.findIndex((line) => line.trim()) : strays[0]
  if (stray !== undefined) complain(part.line + 1 + stray, `This belongs to no argument. ${form} Indent what goes on.`)
  return items.map(({ index, ...item }, position) => {
    const line = part.line + 1 + index
    if (items.findIndex(({ name }) => name === item.name) < position) {
      complain(line, `"${item.name}" is listed twice. Join the two items.`)
    }
    return { ...item, line }
  })
}
