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
  /** Markdown that opens the example: a remark, a directive, an input table, a configuration. */
  notes: string[]
  setup: string[]
  /** Markdown between the set-up and the query. */
  beforeQuery: string[]
  query: string
  result: string | null
  /** The paragraphs that follow the query. */
  closing: string[]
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
  // A query with no "Example" label above it illustrates the description, which goes on after it.
  const isLabelled = excerpts.some(({ raw }) => labelIn(raw) === 'examples')
  let pending: Part[] = []

  /** Gives the last example the paragraphs that `parts` starts with, and returns the other parts. */
  function close(parts: Part[]): Part[] {
    const last = examples.at(-1)
    if (!last || !isLabelled) return parts
    const end = parts.findIndex((part, at) => !isRemark(part, parts[at + 1]))
    last.closing.push(...parts.slice(0, end < 0 ? undefined : end).map(({ raw }) => raw))
    return end < 0 ? [] : parts.slice(end)
  }

  for (const [index, { raw, block, steps = [] }] of excerpts.entries()) {
    const last = pending.at(-1)
    if (claimed.has(block)) {
      for (const { raw, type } of pending.filter(isUnlabelled))
        examples.at(-1)?.[type === 'text' ? 'closing' : 'notes'].push(raw)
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
      const parts = pending.filter(({ raw }) => labelIn(raw) !== 'query')
      const first = startIn(parts)
      rest.push(...close(parts.slice(0, first)).filter(isUnlabelled))
      const recorded = result ? tidy(result.text) : null
      examples.push({ ...describe(parts.slice(first)), query: tidy(sql), result: recorded, closing: [] })
      if (result) claimed.add(result.block)
      pending = []
    }
  }
  pending = close(pending)
  const leftOver = pending.some(isUnlabelled) ? [...rest, ...pending] : rest
  return {
    examples,
    rest: leftOver.flatMap(({ raw, type }) => [{ raw: type === 'sql' ? fenced(raw, 'sql') : raw }, { raw: '' }]),
  }
}

/** An example starts at its label or title, or else with the text just before its first block. */
function startIn(parts: readonly Part[]): number {
  const start = parts.findIndex(
    ({ raw, type }, at) =>
      (labelIn(raw) ? labelIn(raw) === 'examples' : /[:：]\**\s*$|^[*#]\S/.test(raw)) ||
      parts[at + 1]?.type !== 'text' ||
      type !== 'text',
  )
  return Math.max(start, 0)
}

function isUnlabelled({ raw }: Part): boolean {
  return !labelIn(raw)
}

/** A paragraph that opens nothing: it is no title, no callout, and no lead-in to a block. */
function isRemark({ raw, type }: Part, next: Part | undefined): boolean {
  const leadsIn = next !== undefined && next.type !== 'text' && /[:：]\s*$/.test(raw)
  return type === 'text' && !labelIn(raw) && !leadsIn && !/^(?:\*\*|__|[#<>]|:::|!!!|---)/.test(raw)
}

function describe(before: Part[]): Pick<PageExample, 'name' | 'notes' | 'setup' | 'beforeQuery'> {
  const notes = before.filter(({ type, raw }) => type === 'block' || (type === 'text' && !labelIn(raw)))
  const lastSetup = before.findLastIndex(({ type }) => type === 'sql')
  const isAfterSetup = (part: Part): boolean =>
    lastSetup >= 0 && part.type === 'text' && before.indexOf(part) > lastSetup
  const isTitle =
    notes[0]?.type === 'text' && !isAfterSetup(notes[0]) && (notes[1]?.type !== 'block' || /^[*#]/.test(notes[0].raw))
  const title = isTitle ? visibleText(notes[0]?.raw ?? '').replace(/^[*#_\s]+|[*_:：.。]+$/g, '') : ''
  const name = title.length <= MAX_NAME ? title : ''
  const body = notes.slice(name ? 1 : 0)
  // Text stays with a block that it introduces, and blocks stay above the set-up.
  const split = body.findLastIndex((part) => !isAfterSetup(part)) + 1
  const texts = body.map(({ raw }) => raw.replace(/^#+ /, ''))
  const setup = before.filter(({ type }) => type === 'sql').map(({ raw }) => raw)
  return { name, notes: texts.slice(0, split), setup, beforeQuery: texts.slice(split) }
}
