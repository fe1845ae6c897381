// The Examples section of an entity file.

import { directiveIn } from '../examples/directives.ts'
import { findExamples } from '../examples/find/find.ts'
import type { Block } from '../markdown/scan/blocks.ts'
import { nextToken } from '../sql/tokens.ts'
import { labelIn, withoutAnchor } from './field-titles.ts'
import { tidy } from './fields.ts'
import type { Complain, SectionText } from './file-sections.ts'
import { Example } from './schema.ts'

export interface FileExample extends Omit<Example, 'status' | 'file'> {
  /** `setup` gives the engine's example `number` what it lacks, and has no query of its own. */
  action: 'add' | 'replace' | 'setup'
  line: number
}

const TARGET = /^(?:(replac)(?:es?|ement for)|set[- ]?up (?:for|of)) (?:example )?#?(\d+)\s*(?:[:.—–-]\s*(.*))?$/i
const MEANT_AS_TARGET = /^(?:replaces?|set[- ]?up)\b.*\bexample\b|^(?:replaces?|set[- ]?up)\W+\d/i

/** A few words that only announce the result, such as "This gives:". The page has its own label for that. */
const ANNOUNCEMENT = /^(?:\S+ ){0,4}\S+[:：]$/

export function proseOf({ description, beforeQuery, closing }: Prose): Prose {
  return { description, beforeQuery, closing }
}
type Prose = Pick<Example, 'description' | 'beforeQuery' | 'closing'>

export function readExamples(section: SectionText | undefined, complain: Complain): FileExample[] {
  if (!section) return []
  const markdownOf = ({ line, endLine }: Block): string =>
    section.lines.slice(line - section.line - 1, endLine - section.line).join('\n')
  const groups: Block[][] = [[]]
  for (const block of section.blocks) {
    if (block.type === 'heading') groups.push([])
    groups.at(-1)?.push(block)
  }
  const examples = groups.flatMap((group) => (group[0] ? readGroup(group, group[0], markdownOf, complain) : []))
  for (const example of examples) {
    if (example.number !== null && examples.find(({ number }) => number === example.number) !== example) {
      complain(example.line, `Example ${example.number} is changed above already. Join the two.`)
    }
  }
  return examples
}

type MarkdownOf = (block: Block) => string

function readGroup(
  blocks: Block[],
  { type, text, line }: Block,
  markdownOf: MarkdownOf,
  complain: Complain,
): FileExample[] {
  const title = type === 'heading' ? withoutAnchor(text).replace(/\s/g, ' ') : ''
  const target = TARGET.exec(title)
  if (!target && MEANT_AS_TARGET.test(title)) {
    complain(line, 'To change an example of the engine, write "### Replaces example 1" or "### Set-up for example 1".')
  }
  const drafts = pairUp(type === 'heading' ? blocks.slice(1) : blocks, markdownOf)
  const written = drafts.filter(({ sql }) => sql.length)
  const orphan = drafts.find(({ sql, notes }) => !sql.length && notes.length)
  if (orphan && !written.length) complain(line, 'This example has no query. Add one, in a ```sql block.')

  const examples = written.map(({ sql, notes, result, directives }, index): FileExample => {
    const heading = target ? (target[3] ?? '') : title
    const name = index && heading ? `${heading} (${index + 1})` : heading
    const at = (fits: (place: number) => boolean): string[] =>
      notes.flatMap(({ place, text }) => (fits(place) ? text : []))
    const last = sql.length - 1
    const trailing = index === written.length - 1 ? (orphan?.notes.map(({ text }) => text) ?? []) : []
    return {
      ...{ action: 'add', line, number: null, name, result, directives },
      description: at((place) => place === 0 || place < last).join('\n\n'),
      setup: sql.slice(0, -1).join('\n\n'),
      beforeQuery: at((place) => place > 0 && place === last).join('\n\n'),
      query: sql[last] ?? '',
      closing: [...at((place) => place > last).filter((text) => !ANNOUNCEMENT.test(text)), ...trailing].join('\n\n'),
    }
  })
  const [first] = examples
  if (!target) return examples
  const directives = drafts[0]?.directives ?? []
  if (!first && !target[1] && directives.length) {
    return [{ ...Example.parse({ number: Number(target[2]), query: '', directives }), action: 'setup', line }]
  }
  if (!first) complain(line, 'There is no SQL under this heading. Add it, in a ```sql block.')
  else if (target[1]) {
    if (!written[0]?.hasResult) {
      complain(line, 'Without a result block this is never checked. Add an empty one, and run chdoc verify --update.')
    }
    Object.assign(first, { action: 'replace', number: Number(target[2]) })
  } else {
    if (written[0]?.hasResult)
      complain(line, `Set-up has no result. For a new result, write "### Replaces example ${target[2]}".`)
    const setup = [first.setup, first.query].filter(Boolean).join('\n\n')
    Object.assign(first, { action: 'setup', number: Number(target[2]), setup, query: '', ...aroundSetup(first) })
  }
  return examples
}

/** All the SQL under a set-up heading is set-up, so the text after it stands before the engine's query. */
function aroundSetup({ description, beforeQuery, closing }: Prose): Prose {
  return { description: [description, beforeQuery].filter(Boolean).join('\n\n'), beforeQuery: closing, closing: '' }
}

interface Draft extends Pick<Example, 'result' | 'directives'> {
  sql: string[]
  /** Its prose. A note's place is the number of SQL blocks above it. */
  notes: { place: number; text: string }[]
  hasResult: boolean
}

/** Queries and results are paired as `verify` pairs them, so that no result is published unchecked. */
function pairUp(blocks: Block[], markdownOf: MarkdownOf): Draft[] {
  const { steps } = findExamples(blocks)
  const drafts: Draft[] = []
  /** The draft whose query has been read, and whose result block is still to come. */
  let awaiting: Draft | undefined
  const open = (): Draft => {
    if (drafts.at(-1)?.hasResult !== false)
      drafts.push({ sql: [], notes: [], result: null, directives: [], hasResult: false })
    return drafts.at(-1) as Draft
  }
  for (const block of blocks) {
    const own = steps.filter((step) => step.block === block)
    // A block with no statement in it is a scaffold that was never filled.
    for (const { sql, result } of own.filter(({ sql }) => nextToken(sql, 0))) {
      const draft = open()
      draft.sql.push(tidy(sql))
      if (result) Object.assign(draft, { result: tidy(result.text) || null, hasResult: true })
    }
    const isResult = steps.some(({ result }) => result?.block === block)
    if (own.length || isResult) {
      awaiting = !isResult && drafts.at(-1)?.hasResult ? drafts.at(-1) : undefined
      continue
    }
    const draft = awaiting ?? open()
    if (block.type === 'comment') draft.directives.push(directiveIn(block.text) ?? '')
    else if (block.text.trim() && !labelIn(block.text))
      draft.notes.push({ place: draft.sql.length, text: markdownOf(block) })
  }
  return drafts
}
