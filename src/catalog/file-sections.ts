// Cuts an entity file into its sections.
import { directiveIn } from '../examples/directives.ts'
import type { Block } from '../markdown/scan/blocks.ts'
import { didYouMean } from '../project/diagnostic.ts'
import { labelIn, titleOf, withoutAnchor } from './field-titles.ts'

export const FILE_SECTIONS = [
  'description',
  'syntax',
  'arguments',
  'parameters',
  'returnedValue',
  'examples',
  'seeAlso',
  'unplaced',
] as const
export type FileSection = (typeof FILE_SECTIONS)[number]

/** A section's lines without the author's comments, and the blocks in them. `line` is that of its heading. */
export interface SectionText {
  line: number
  lines: string[]
  blocks: Block[]
}

export type Complain = (line: number, message: string) => void

export function splitSections(
  source: string[],
  blocks: Block[],
  bodyLine: number,
  complain: Complain,
): Map<FileSection, SectionText> {
  const lines = [...source]
  let part: SectionText = { line: bodyLine - 1, lines: [], blocks: [] }
  let from = part.line
  const parts = new Map<FileSection, SectionText>([['description', part]])
  const start = (section: FileSection | undefined, line: number, endLine: number): void => {
    part.lines = lines.slice(from, line - 1)
    if (section && parts.get(section)?.lines.join('').trim()) {
      complain(line, `There is a "${titleOf(section)}" section above already. Join the two.`)
    }
    part = { line: endLine, lines: [], blocks: [] }
    from = endLine
    if (section) parts.set(section, part)
  }

  for (const block of blocks) {
    const { type, line, endLine, text } = block
    if (type === 'comment' && directiveIn(text) === undefined) {
      const around = lines.slice(line - 1, endLine).join('\n')
      const rest = around.replace(/<!--[\s\S]*?-->|\{\s?\/\*[\s\S]*?\*\/\s?\}/, '').trimEnd()
      lines.fill('', line - 1, endLine)[line - 1] = rest
      continue
    }
    if (block.type === 'code' && !block.closed)
      complain(line, `This code block is never closed. End it with ${block.fence}.`)
    // A bold label on a line of its own is how hand-written pages open a section.
    const [first = '', ...more] = text.split('\n')
    const isLabel = type === 'prose' && /^(\*\*|__).*\1:?$/.test(first)
    const section = FILE_SECTIONS.find((name) => (type === 'heading' || isLabel) && name === labelIn(first))
    const isMain = type === 'heading' && block.depth <= 2
    const namesExample = section === 'examples' && !isMain && part === parts.get('examples')
    if (section && !namesExample) {
      start(section, line, isLabel ? line : endLine)
      if (more.length) part.blocks.push({ type: 'prose', line: line + 1, endLine, text: more.join('\n') })
    } else if (isMain && block.depth === 1 && parts.size === 1 && part.blocks.length === 0) from = endLine
    else if (isMain) {
      const titles = FILE_SECTIONS.slice(0, -1).map(titleOf)
      const advice = didYouMean(withoutAnchor(text), titles) || ` The sections are: ${titles.join(', ')}.`
      complain(line, `Unknown section "${text}".${advice} A heading inside a section starts with ###.`)
      start(undefined, line, endLine)
    } else part.blocks.push(block)
  }
  part.lines = lines.slice(from)
  return parts
}
