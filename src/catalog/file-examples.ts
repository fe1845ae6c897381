// The Examples section of an entity file.

import { directiveIn } from '../examples/directives.ts'
import { findExamples } from '../examples/find/find.ts'
import type { Block } from '../markdown/scan/blocks.ts'
import { nextToken } from '../sql/tokens.ts'
import { labelIn, withoutAnchor } from './field-titles.ts'
import { tidy } from './fields.ts'
import type { Complain } from './file-sections.ts'
import type { Example } from './schema.ts'

export interface FileExample extends Pick<Example, 'number' | 'name' | 'setup' | 'query' | 'result' | 'directives'> {
  /** `setup` gives the engine's example `number` what it lacks, and has no query of its own. */
  action: 'add' | 'replace' | 'setup'
  line: number
}

const TARGET = /^(?:(replac)(?:es?|ement for)|set[- ]?up (?:for|of)) (?:example )?#?(\d+)\s*(?:[:.—–-]\s*(.*))?$/i
const MEANT_AS_TARGET = /^(?:replaces?|set[- ]?up)\b.*\bexample\b|^(?:replaces?|set[- ]?up)\W+\d/i

export function readExamples(blocks: readonly Block[], complain: Complain): FileExample[] {
  const groups: Block[][] = [[]]
  for (const block of blocks) {
    if (block.type === 'heading') groups.push([])
    groups.at(-1)?.push(block)
  }
  const examples = groups.flatMap((group) => (group[0] ? readGroup(group, group[0], complain) : []))
  for (const example of examples) {
    if (example.number !== null && examples.find(({ number }) => number === example.number) !== example) {
      complain(example.line, `Example ${example.number} is changed above already. Join the two.`)
    }
  }
  return examples
}

function readGroup(blocks: Block[], { type, text, line }: Block, complain: Complain): FileExample[] {
  const title = type === 'heading' ? withoutAnchor(text).replace(/\s/g, ' ') : ''
  const target = TARGET.exec(title)
  if (!target && MEANT_AS_TARGET.test(title)) {
    complain(line, 'To change an example of the engine, write "### Replaces example 1" or "### Set-up for example 1".')
  }
  const drafts = pairUp(type === 'heading' ? blocks.slice(1) : blocks)
  const written = drafts.filter(({ sql }) => sql.length)
  const orphan = drafts.find(({ sql, notes }) => !sql.length && notes.length)
  if (orphan && !written.length) complain(line, 'This example has no query. Add one, in a ```sql block.')
  // Text after the last query is about that example.
  else if (orphan) written.at(-1)?.notes.push(...orphan.notes)

  const examples = written.map(({ sql, notes, result, directives }, index): FileExample => {
    const comments = notes.flatMap((note) => note.split('\n')).map((note) => `-- ${note}`.trimEnd())
    const query = [...comments, sql.at(-1)].join('\n')
    const heading = target ? (target[3] ?? '') : title
    const name = index && heading ? `${heading} (${index + 1})` : heading
    return { action: 'add', line, number: null, name, setup: sql.slice(0, -1).join('\n\n'), query, result, directives }
  })
  const [first] = examples
  if (!target) return examples
  const directives = drafts[0]?.directives ?? []
  if (!first && !target[1] && directives.length) {
    return [
      { action: 'setup', line, number: Number(target[2]), name: '', setup: '', query: '', result: null, directives },
    ]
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
    Object.assign(first, { action: 'setup', number: Number(target[2]), setup, query: '' })
  }
  return examples
}

interface Draft extends Pick<Example, 'result' | 'directives'> {
  sql: string[]
  /** The engine's examples have no prose, so this is published as SQL comments. */
  notes: string[]
  hasResult: boolean
}

/** Queries and results are paired as `verify` pairs them, so that no result is published unchecked. */
function pairUp(blocks: Block[]): Draft[] {
  const { steps } = findExamples(blocks)
  const drafts: Draft[] = []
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
    if (own.length || steps.some(({ result }) => result?.block === block)) continue
    if (block.type === 'comment') open().directives.push(directiveIn(block.text) ?? '')
    else if (block.text.trim() && !labelIn(block.text)) open().notes.push(block.text)
  }
  return drafts
}
