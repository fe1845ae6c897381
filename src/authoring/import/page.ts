// Cuts a hand-written page into write-ups, one for each entity.
import * as z from 'zod'
import { labelIn, SCRIPTS } from '../../catalog/field-titles.ts'
import { type Catalog, SETTING_KINDS } from '../../catalog/schema.ts'
import { type FoundStep, findExamples } from '../../examples/find/find.ts'
import { type Block, scanBlocks } from '../../markdown/scan/blocks.ts'
import { readFrontMatter } from '../../markdown/scan/front-matter.ts'
import { ChdocError } from '../../project/diagnostic.ts'
import { refuseConflict } from '../../project/stored.ts'
import { type Lookup, lookupIn, type Subjects, subjectsOf } from './headings.ts'

/** A line of prose, or a whole block of another kind, with its text as the page has it. */
export interface Excerpt {
  raw: string
  block?: Block
  /** The queries in a code block, with their results. */
  steps?: FoundStep[]
}

export interface PageSection extends Subjects {
  line: number
  /** All of it as the page has it, heading included. */
  raw: string
  excerpts: Excerpt[]
}

export interface ImportedPage {
  locale: string | undefined
  sections: PageSection[]
}

/** A page is about functions or about one kind of settings. Settings of different kinds share names. */
export function familiesOf({ entities }: Catalog): Lookup[] {
  const settings = SETTING_KINDS.map((kind) => entities.filter((entity) => entity.kind === kind))
  return [entities.filter(({ type }) => type === 'function'), ...settings].map(lookupIn)
}

/** `text` has Unix line ends. Every line after the front matter is in exactly one section. */
export function readPage(text: string, file: string, families: readonly Lookup[]): ImportedPage {
  refuseConflict(text, file)
  const {
    diagnostics: [fault],
    body,
    bodyLine,
  } = readFrontMatter(text, z.unknown(), file)
  if (fault) throw new ChdocError(fault.message, { file, line: fault.line })
  const blocks = scanBlocks(body, bodyLine)
  const lines = text.split('\n')
  const steps = new Map<Block | undefined, FoundStep[]>()
  for (const found of findExamples(blocks).steps) steps.set(found.block, [...(steps.get(found.block) ?? []), found])
  const cuts = families.map((lookup) => headingsOf(blocks, lookup))
  const score = (headings: Start[]): number => headings.filter(({ entities }) => entities.length).length
  const best = cuts.reduce((most, next) => (score(next) > score(most) ? next : most))
  const starts = [{ line: bodyLine, endLine: bodyLine - 1, entities: [], unknown: [], signatures: [] }, ...best]
  const whole = new Map(
    blocks.filter(({ type }) => type === 'code' || type === 'heading').map((block) => [block.line, block]),
  )
  for (const block of blocks)
    if (
      block.type === 'comment' &&
      /^\s*[<{]/.test(lines[block.line - 1] ?? '') &&
      /[>}]\s*$/.test(lines[block.endLine - 1] ?? '')
    )
      whole.set(block.line, block)

  const sections = starts.map(({ endLine, ...start }, index) => {
    const end = starts[index + 1]?.line ?? lines.length + 1
    const excerpts: Excerpt[] = []
    for (let line = endLine + 1; line < end; line++) {
      const block = whole.get(line)
      const raw = lines.slice(line - 1, block?.endLine ?? line).join('\n')
      excerpts.push({
        raw,
        block,
        steps: steps.get(block),
      })
      line = block?.endLine ?? line
    }
    return {
      ...start,
      excerpts,
      raw: lines
        .slice(start.line - 1, end - 1)
        .join('\n')
        .trim(),
    }
  })
  return { locale: localeOf(blocks), sections: sections.filter(({ raw }) => raw) }
}

type Start = Subjects & { line: number; endLine: number }

function headingsOf(blocks: Block[], lookup: Lookup): Start[] {
  const marks = blocks.filter(({ type }) => type === 'heading' || type === 'code')
  let entryDepth = Infinity
  return marks.flatMap((block, index) => {
    if (block.type !== 'heading') return []
    const next = marks[index + 1]
    const subjects = subjectsOf(block.text, next?.type === 'code' ? next.text : '', lookup)
    // `synonyms` is a function, and "Synonyms" is a label.
    const isLabel = labelIn(block.text) !== undefined && !(/^[a-z]/.test(block.text) && block.depth <= entryDepth)
    const isEntry = !isLabel && subjects.entities.length + subjects.unknown.length > 0
    const isOwn = isEntry && subjects.entities.length + subjects.signatures.length > 0
    if (block.depth > entryDepth ? !isOwn : isLabel && block.depth === entryDepth && labelIn(block.text) !== 'seeAlso')
      return []
    entryDepth = isEntry ? block.depth : Infinity
    return [
      {
        ...(isEntry ? subjects : { entities: [], unknown: [], signatures: [] }),
        line: block.line,
        endLine: block.endLine,
      },
    ]
  })
}

/** Names and links keep much of a translated page in Latin letters, so a tenth in another script decides. */
function localeOf(blocks: Block[]): string | undefined {
  const prose = blocks
    .filter(({ type }) => type !== 'code')
    .map(({ text }) => text)
    .join('\n')
    .replace(/`[^`\n]*`|\]\([^()]*\)|\{#.*\}/g, '')
  const count = (letters: RegExp): number => prose.match(letters)?.length ?? 0
  return Object.entries(SCRIPTS).find(([, script]) => count(script) > count(/\p{L}/gu) / 10)?.[0]
}
