// Takes a result block apart: boxes, Vertical rows, plain lines and errors, without the client's chatter.

import type { Grid } from '../table.ts'
import { CHATTER, linesOf } from './asides.ts'
import { type BoxLayout, readBox, startsBox } from './box.ts'
import { readVertical, startsVertical, type VerticalRow } from './vertical.ts'

export interface DocumentedError {
  code: number | undefined
  name: string | undefined
  message: string
}

/** `start`, `end` and all other line numbers count the lines that `linesOf` gives: highlight comments are left out. */
export type Part = { start: number; end: number } & (
  | { style: 'box'; grid: Grid; layout: BoxLayout }
  | { style: 'vertical'; rows: VerticalRow[] }
  /** `at` has the number of each line. Chatter may stand between them. */
  | { style: 'bare'; lines: string[]; at: number[] }
  | { style: 'error'; error: DocumentedError }
)

export { CHATTER }

const ERROR =
  /^\s*(?:Received exception|Exception on client|Code: \d+[.,]|(?:\w+: )?DB::\w*Exception\b|(?:Syntax error|Exception|Error|ERROR)(?::| \()|Error on processing query|\S? ?Progress: .*Received exception|(?:Raises|Throws) .{0,60}(?:[eE]xception|error)\b)/
const NAME = /\(([A-Z]+(?:_[A-Z0-9]+)+)\)|\b([A-Z]+(?:_[A-Z0-9]+)+)`?(?:\.?\s*$| exception| error)/g
/** A line that looks like a value. After a blank line it ends an error's text, and starts the next statement's result. */
const VALUE = /^(?:-?\d+(?:\.\d+)?(?:\t|\s*$)|[[{']|\(\d|[^\s.…]\S*(?<!:)(?:\t|\s*$))/
const EXTRAS = /^\s*(?:Totals|Extremes):\s*$/

export function startsError(line: string): boolean {
  return ERROR.test(line)
}

let latest: { text: string; parts: readonly Part[] } | undefined

/** The latest reading is kept, because judging one example reads its block several times. */
export function readRecorded(text: string): readonly Part[] {
  if (latest?.text !== text) latest = { text, parts: partsOf(text) }
  return latest.parts
}

function partsOf(text: string): Part[] {
  const lines = linesOf(text).map((line) => line.text)
  const parts: Part[] = []
  const lineAt = (index: number): string => lines[index] ?? ''
  const startsTable = (index: number): boolean => startsBox(lines, index) || startsVertical(lines, index)
  const startsOther = (index: number): boolean =>
    startsTable(index) || ERROR.test(lineAt(index)) || CHATTER.test(lineAt(index))

  for (let start = 0, end = 1; start < lines.length; start = end, end = start + 1) {
    const last = parts.at(-1)
    const isExtra = EXTRAS.test(lineAt(start)) && startsBox(lines, start + 1)
    if (isExtra || startsBox(lines, start)) {
      const box = readBox(lines, start + Number(isExtra))
      end = box.end
      const grid = { ...box.grid, extras: isExtra ? box.grid.rows.length : 0 }
      parts.push({ style: 'box', start, end, grid, layout: box.layout })
    } else if (startsVertical(lines, start)) {
      const vertical = readVertical(lines, start, startsOther)
      end = vertical.end
      parts.push({ style: 'vertical', start, end, rows: vertical.rows })
    } else if (ERROR.test(lineAt(start))) {
      let hasCode = /Code: \d/.test(lineAt(start))
      for (; end < lines.length && !startsTable(end); end++) {
        const isNested = /Error:\s*$/.test(lineAt(end - 1))
        if (hasCode && !isNested && /^\s*(?:Received exception|Code: \d)/.test(lineAt(end))) break
        if (hasCode && !lineAt(end - 1).trim() && VALUE.test(lineAt(end))) break
        hasCode ||= /Code: \d/.test(lineAt(end))
      }
      parts.push({ style: 'error', start, end, error: errorOf(lines.slice(start, end).join('\n')) })
    } else if (CHATTER.test(lineAt(start))) continue
    else if (last?.style === 'bare') {
      last.lines.push(lineAt(start))
      last.at.push(start)
      if (lineAt(start).trim()) last.end = end
    } else if (lineAt(start).trim()) parts.push({ style: 'bare', start, end, lines: [lineAt(start)], at: [start] })
  }
  for (const part of parts) {
    if (part.style === 'bare') part.at.length = part.lines.length = part.at.indexOf(part.end - 1) + 1
  }
  return parts
}

function errorOf(text: string): DocumentedError {
  const code = /\b(?:Code|error):? (\d+)/i.exec(text)?.[1]
  return {
    code: code ? Number(code) : undefined,
    name: [...text.matchAll(NAME)].at(-1)?.slice(1).find(Boolean),
    message: /^.*(?:Exception|Error|ERROR|exception[^:\n]*):(.*)$/s.exec(text)?.[1]?.trim() ?? '',
  }
}
