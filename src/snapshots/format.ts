// The plain-text form of snapshots and known failures. It is meant to be read in review, and merged by git.

import { ChdocError } from '../project/diagnostic.ts'
import { refuseConflict, refuseNewer } from '../project/stored.ts'

/** Format 2 has the lines of format 1. Its entries were made under today's rules of judging, and are held to them. */
const FORMAT = 2

export type Kind = 'snapshots' | 'known failures'

export interface ExampleRecord {
  id: string
  /** The fingerprint of the query, recorded result and directives that the entry was made for. */
  hash: string
  /** The page that holds the example, unless the engine does. */
  page?: string
  /** For a known failure: its verdict, with the error of a broken example or the need of a skipped one. */
  failure?: string
  /** Set on an entry that was written in format 1. It keeps this mark in a newer file until it is recorded again. */
  format?: '1'
  /** A snapshot's output, or a known failure's cause. */
  text: string
}

const FIELDS = ['page', 'hash', 'failure', 'format'] as const

/** The id of the page or entity that holds the example with this id. */
export function ownerOf(id: string): string {
  return id.replace(/#[^#]*$/, '')
}

export function printRecords(kind: Kind, entries: readonly ExampleRecord[]): string {
  const order = new Intl.Collator('en', { numeric: true, caseFirst: 'upper' })
  const blocks = entries
    .toSorted((a, b) => order.compare(a.id, b.id) || Number(a.id > b.id) - 0.5)
    .map((entry) =>
      [
        `example ${entry.id}`,
        ...FIELDS.flatMap((field) => (entry[field] === undefined ? [] : `${field} ${entry[field]}`)),
        ...entry.text.split('\n').map((line) => `| ${line}`.trimEnd()),
      ].join('\n'),
    )
  return `${[`chdoc ${kind}, format ${FORMAT}`, ...blocks, 'end'].join('\n\n')}\n`
}

/** `text` has Unix line ends. Anything unexpected is damage: guessing could lose an entry at the next write. */
export function parseRecords(kind: Kind, text: string, file: string): (ExampleRecord & { line: number })[] {
  const damaged = (line: number, cause: string): ChdocError =>
    new ChdocError(
      `This file is damaged: ${cause}. Restore it from version control, or delete it and record it again.`,
      { file, line },
    )
  refuseConflict(text, file)
  const lines = text
    .trimEnd()
    .split('\n')
    .map((line) => line.trimEnd())
  const format = new RegExp(`^chdoc ${kind}, format (\\d+)$`).exec(lines[0] ?? '')?.[1]
  refuseNewer(Number(format), FORMAT, file)
  if (!Number(format)) throw damaged(1, `it does not start with "chdoc ${kind}, format ${FORMAT}"`)
  if (lines.at(-1) !== 'end') throw damaged(lines.length, 'its last line is not "end", so it may be cut short')

  const drafts: (Partial<Record<(typeof FIELDS)[number], string>> & { id: string; line: number; body: string[] })[] = []
  for (const [index, line] of lines.slice(0, -1).entries()) {
    const [, word = '', value = ''] = /^(\S*) ?(.*)$/s.exec(line) ?? []
    const [draft, field] = [drafts.at(-1), FIELDS.find((name) => name === word)]
    if (index === 0 || !line) continue
    if (word === 'example' && value) drafts.push({ id: value, line: index + 1, body: [] })
    else if (draft && word === '|') draft.body.push(value)
    else if (draft && field && draft[field] === undefined) draft[field] = value
    else throw damaged(index + 1, 'this line belongs to no entry')
  }
  return drafts.map(({ body, hash = '', format: ownFormat = format, ...draft }) => {
    const isWhole = /^[\da-f]{16}$/.test(hash) && body.length > 0 && (kind === 'snapshots' || draft.failure)
    if (!isWhole) throw damaged(draft.line, `a part of the entry for ${draft.id} is missing`)
    return { ...draft, hash, text: body.join('\n'), ...(ownFormat === '1' && { format: ownFormat }) }
  })
}
