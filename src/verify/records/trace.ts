// Traces an example back to the format 1 entry that was made for the same text, when chdoc cut the page differently.
// An entry holds only hashes, so the text is found by hashing runs of the page's lines until one agrees. If the author
// has edited the example since, none agrees, and the entry excuses nothing.

import { fingerprintOf, type Step } from '../../examples/script.ts'
import { type CodeBlock, scanBlocks } from '../../markdown/scan/blocks.ts'
import { withUnixLineEnds } from '../../project/files.ts'
import { hashOf } from '../../project/hash.ts'
import { hashOfStep } from '../../snapshots/match.ts'
import type { Records, StoredRecord } from '../../snapshots/store.ts'

/** How many lines the start or end of a query, or the start of a result, may have moved by. */
const REACH = 40
/** How many code blocks after its query a result may have stood. */
const RESULT_BLOCKS = 3
const PROMPT = /^(?:(?:\S+ )?:\)|:-\]) ?/

/** The engine's text cannot be searched by line, and no author edits it, so a stray of the same entity is enough. */
export function traceInEngine({ id }: Step, strays: readonly StoredRecord[]): StoredRecord | undefined {
  const isProse = (id = ''): boolean => id.includes('#text-')
  return strays.find((entry) => !entry.page && (entry.id === id || (isProse(entry.id) && isProse(id))))
}

/** `text` is the example's page, `strays` are that page's unclaimed entries, and `known` is the whole project's. */
export function traceInPage(
  step: Step,
  text: string,
  strays: readonly StoredRecord[],
  known: Records,
): StoredRecord | undefined {
  // Format 1 followed no includes, so it listed an included example under the file that holds it.
  const atSource =
    step.includedFrom && [...known.values()].find(({ format, hash }) => format && hash === hashOfStep(step))
  if (atSource) return atSource
  if (strays.length === 0) return undefined

  const line = step.line ?? 0
  const blocks = scanBlocks(withUnixLineEnds(text)).filter(
    (block): block is CodeBlock => block.type === 'code' && block.endLine >= line,
  )
  const [home] = blocks
  if (!home || home.line > line) return undefined

  const lines = home.text.split('\n')
  const start = Math.max(0, line - home.textLine)
  const end = Math.min(lines.length, start + step.sql.split('\n').length)
  const later = blocks.slice(1, 1 + RESULT_BLOCKS).map(({ text }) => text.split('\n'))
  for (const from of near(start, 0, end - 1)) {
    for (const to of near(end, Math.max(from, start) + 1, lines.length)) {
      for (const sql of readingsOf(lines.slice(from, to))) {
        const id = `#${hashOf(sql.replace(/\s+/g, ' ').trim()).slice(0, 8)}`
        const entry = strays.find(
          (stray) => stray.id.includes(id) && hasResult(stray, { ...step, sql }, [lines.slice(to), ...later]),
        )
        if (entry) return entry
      }
    }
  }
}

/** The numbers from `least` to `most` that are either of these, or within reach of `centre`. */
function near(centre: number, least: number, most: number): Set<number> {
  const around = Array.from({ length: 2 * REACH + 1 }, (_, index) => centre - REACH + index)
  return new Set([centre, least, most, ...around].filter((number) => number >= least && number <= most))
}

/** Format 1 took a query without the client's prompts, and cut a block of several before a semicolon. */
function readingsOf(lines: readonly string[]): Set<string> {
  const texts = [lines, lines.map((line) => line.replace(PROMPT, ''))].map((lines) => lines.join('\n'))
  return new Set(texts.flatMap((text) => [text, text.replace(/;[^;\n]*$/, ''), text.replace(/^.*;/, ';')]))
}

/** Whether no result, or a run of lines in one of `blocks`, completes the query to the entry's hash. */
function hasResult({ hash }: StoredRecord, { sql, directives }: Step, blocks: readonly string[][]): boolean {
  const fits = (recorded: string): boolean =>
    [directives, {}].some((directives) => fingerprintOf({ sql, recorded, directives }) === hash)
  return (
    fits('') ||
    blocks.some((lines) =>
      [...near(0, 0, lines.length - 1)].some((from) =>
        [...near(from + REACH, from + 1, lines.length), ...near(lines.length, from + 1, lines.length)].some((to) =>
          fits(lines.slice(from, to).join('\n')),
        ),
      ),
    )
  )
}
