// Takes a result block apart: boxes, Vertical rows, plain lines and errors, without the client's chatter.

import type { Grid } from '../table.ts'
import { readBox, startsBox } from './box.ts'
import { readVertical, startsVertical, type VerticalRow } from './vertical.ts'

export interface DocumentedError {
  code: number | undefined
  name: string | undefined
  message: string
}

export type Part = { start: number; end: number } & (
  | { style: 'box'; grid: Grid }
  | { style: 'vertical'; rows: VerticalRow[] }
  | { style: 'bare'; lines: string[] }
  | { style: 'error'; error: DocumentedError }
)

export const CHATTER =
  /^\s*(?:Query id: |Ok\.\s*$|\d+ rows? in (?:set|result)\b|Elapsed: \d|Peak memory usage: |Processed \d.* rows|Showed (?:first )?\d+|[^\w\s]? ?Progress: \d)/
const ERROR =
  /^\s*(?:Received exception|Exception on client|Code: \d+[.,]|(?:\w+: )?DB::\w*Exception\b|(?:Syntax error|Exception|Error|ERROR)(?::| \()|Error on processing query|\S? ?Progress: .*Received exception|(?:Raises|Throws) .{0,60}(?:[eE]xception|error)\b)/
const NAME = /\(([A-Z]+(?:_[A-Z0-9]+)+)\)|\b([A-Z]+(?:_[A-Z0-9]+)+)`?(?:\.?\s*$| exception| error)/g
/** After a blank line, this is the next statement's result, and no more of an error's text. */
const VALUE = /^(?:-?\d+(?:\.\d+)?(?:\t|\s*$)|[[{']|\(\d|[^\s.…]\S*(?<!:)(?:\t|\s*$))/
const EXTRAS = /^\s*(?:Totals|Extremes):\s*$/

export function startsError(line: string): boolean {
  return ERROR.test(line)
}

let latest: { text: string; parts: readonly Part[] } | undefined

/** Judging one example asks for the same text several times over. */
export function readRecorded(text: string): readonly Part[] {
  if (latest?.text !== text) latest = { text, parts: partsOf(text) }
  return latest.parts
}

function partsOf(text: string): Part[] {
  const lines = text.split('\n')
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
      parts.push({ style: 'box', start, end, grid: { ...box.grid, extras: isExtra ? box.grid.rows.length : 0 } })
    } else if (startsVertical(lines, start)) {
      const vertical = readVertical(lines, start, startsOther)
      end = vertical.end
      parts.push({ style: 'vertical', start, end, rows: vertical.rows })
    } else if (ERROR.test(lineAt(start))) {
      let hasCode = /Code: \d/.test(lineAt(start))
      for (; end < lines.length && !startsTable(end); end++) {
        if (hasCode && /^\s*(?:Received exception|Code: \d)/.test(lineAt(end))) break
        if (hasCode && !lineAt(end - 1).trim() && VALUE.test(lineAt(end))) break
        hasCode ||= /Code: \d/.test(lineAt(end))
      }
      parts.push({ style: 'error', start, end, error: errorOf(lines.slice(start, end).join('\n')) })
    } else if (CHATTER.test(lineAt(start))) continue
    else if (last?.style === 'bare') {
      last.lines.push(lineAt(start))
      if (lineAt(start).trim()) last.end = end
    } else if (lineAt(start).trim()) parts.push({ style: 'bare', start, end, lines: [lineAt(start)] })
  }
  for (const part of parts) if (part.style === 'bare') while (!part.lines.at(-1)?.trim()) part.lines.pop()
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
