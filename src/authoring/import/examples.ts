// The examples of a write-up.

import { labelIn } from '../../catalog/field-titles.ts'
import { tidy } from '../../catalog/fields.ts'
import { splitSql } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import { fenced } from '../destination.ts'
import { visibleText } from '../prose.ts'
import type { Excerpt } from './excerpt.ts'

export interface PageExample {
  name: string
  /** Markdown that goes with the query: a remark, a directive, an input table, a configuration. */
  notes: string[]
  setup: string[]
  query: string
  result: string | null
}

/** A paragraph, a block, or SQL that only prepares a query. */
interface Part {
  raw: string
  type: 'text' | 'block' | 'sql'
}

const MAX_NAME = 100

/** SQL inside a list or a note belongs to that text. */
export function isQuery({ block, steps }: Excerpt): boolean {
  return block?.type === 'code' && Boolean(steps?.length) && !(block.fence && block.prefix)
}

/** `rest` is the text that is about no one example. */
export function readPageExamples(excerpts: readonly Excerpt[]): { examples: PageExample[]; rest: Excerpt[] } {
  const examples: PageExample[] = []
  const rest: Part[] = []
  const claimed = new Set<Excerpt['block']>()
  let pending: Part[] = []
  for (const [index, { raw, block, steps = [] }] of excerpts.entries()) {
    const last = pending.at(-1)
    if (claimed.has(block)) {
      examples.at(-1)?.notes.push(...pending.map((part) => part.raw).filter((text) => !labelIn(text)))
      pending = []
    } else if (steps.length === 0 && raw.trim()) {
      if (!block && last?.type === 'text' && excerpts[index - 1]?.raw.trim()) last.raw += `\n${raw}`
      else pending.push({ raw, type: block ? 'block' : 'text' })
    }
    for (const { sql, result } of steps) {
      if (!result && !splitSql(sql).some(givesOutput)) {
        pending.push({ raw: tidy(sql), type: 'sql' })
        continue
      }
      // An example starts at its label, or with the text just before its first block. What is above is about the function.
      const first = pending.findIndex(
        (part, at) =>
          (/[:：]\**\s*$|^[*#]\S/.test(part.raw) && !labelIn(part.raw)) ||
          pending[at + 1]?.type !== 'text' ||
          part.type !== 'text',
      )
      rest.push(...pending.slice(0, first).filter((part) => !labelIn(part.raw)))
      examples.push({ ...describe(pending.slice(first)), query: tidy(sql), result: result ? tidy(result.text) : null })
      if (result) claimed.add(result.block)
      pending = []
    }
  }
  const leftOver = pending.every(({ raw }) => labelIn(raw)) ? rest : [...rest, ...pending]
  return {
    examples,
    rest: leftOver.flatMap(({ raw, type }) => [{ raw: type === 'sql' ? fenced(raw, 'sql') : raw }, { raw: '' }]),
  }
}

function describe(before: Part[]): Pick<PageExample, 'name' | 'notes' | 'setup'> {
  const notes = before.filter(({ type, raw }) => type === 'block' || (type === 'text' && !labelIn(raw)))
  const isTitle = notes[0]?.type === 'text' && (notes[1]?.type !== 'block' || /^[*#]/.test(notes[0].raw))
  const title = isTitle ? visibleText(notes[0]?.raw ?? '').replace(/^[*#_\s]+|[*_:：.。]+$/g, '') : ''
  const name = title.length <= MAX_NAME ? title : ''
  const setup = before.filter(({ type }) => type === 'sql').map(({ raw }) => raw)
  return { name, notes: notes.slice(name ? 1 : 0).map(({ raw }) => raw.replace(/^#+ /, '')), setup }
}
