import { type FoundStep, findExamples } from '../../examples/find/find.ts'
import type { Block } from '../../markdown/scan/blocks.ts'
import { groupBy } from '../../project/group.ts'

/** A line of prose, or a whole block of another kind, with its text as the page has it. */
export interface Excerpt {
  raw: string
  block?: Block
  /** The queries in a code block, with their results. */
  steps?: FoundStep[]
}

/** Gives a function that cuts the lines from `start` up to `end` into excerpts. Lines count from 1. */
export function excerptReader(lines: readonly string[], blocks: Block[]): (start: number, end: number) => Excerpt[] {
  const steps = groupBy(findExamples(blocks).steps, ({ block }) => String(block.line))
  const fillsItsLines = ({ type, line, endLine }: Block): boolean =>
    type === 'comment'
      ? /^\s*[<{]/.test(lines[line - 1] ?? '') && /[>}]\s*$/.test(lines[endLine - 1] ?? '')
      : type !== 'prose'
  const whole = new Map(blocks.filter(fillsItsLines).map((block) => [block.line, block]))
  return (start, end) => {
    const excerpts: Excerpt[] = []
    for (let line = start; line < end; line++) {
      const block = whole.get(line)
      const raw = lines.slice(line - 1, block?.endLine ?? line).join('\n')
      excerpts.push({ raw, block, steps: block?.type === 'code' ? steps.get(String(line)) : undefined })
      line = block?.endLine ?? line
    }
    return excerpts
  }
}
