// Output that an author has commented out, so that the block can be pasted into a client.
import { startsBox } from '../../results/read/box.ts'
import { CHATTER } from '../../results/read/recorded.ts'
import { startsVertical } from '../../results/read/vertical.ts'
import { splitSql } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import { INTRODUCES_INPUT } from './cues.ts'

export interface Uncommented {
  /** Line for line the block's text, with the output laid bare. */
  lines: string[]
  /** The comment mark that a line of output had, by its index. Null where new output could not be put back behind one. */
  margins: Map<number, string | null>
}

const MARK = /^[ \t]*-- ?/
const LABEL = /^\s*(?:results?|output|response|returns)\s*[:：]\s*/i
const THROWN = /^\s*(?:Received exception|Code: \d+\. DB::)/
/** After a label, only a number or an array is taken for output. Words there are more often a remark. */
const VALUES = /^\s*(?:(?:-?\d+(?:\.\d+)?|\[.*\])(?:\s+|$))+$/
const MAY_HOLD_OUTPUT =
  /(?:--|\/\*)\s*(?:\d+\. +)?(?:[┌┏+]|Row 1:|Received exception|Code: \d|(?:results?|output|response|returns)\s*[:：])/i

export function uncommented(text: string): Uncommented {
  const view: Uncommented = { lines: text.split('\n'), margins: new Map() }
  const { lines } = view
  if (!MAY_HOLD_OUTPUT.test(text)) return view
  for (let start = 0, end = 1, code = 0; start < lines.length; start = end, end = start + 1) {
    const isBlock = /^\s*\/\*/.test(lines[start] ?? '')
    if (!isBlock && !MARK.test(lines[start] ?? '')) continue
    if (isBlock) while (end < lines.length && !lines[end - 1]?.includes('*/')) end++
    else while (end < lines.length && (MARK.test(lines[end] ?? '') || !lines[end]?.trim())) end++
    if (isBlock && !/\*\/\s*$/.test(lines[end - 1] ?? '')) continue
    const bare = lines
      .slice(start, end)
      .map((line) => (isBlock ? line.replace(/^(\s*)\/\*/, '$1  ').replace(/\s*\*\/\s*$/, '') : line.replace(MARK, '')))
    const output = outputIn(bare)
    if (!output) continue
    const last = splitSql(
      lines
        .slice(code, start)
        .join('\n')
        .replace(/^\S* ?:\) /gm, ''),
    ).at(-1)
    const isWholeBlock = start === 0 && lines.slice(end).every((line) => !line.trim())
    if (!isWholeBlock && !(last && (givesOutput(last) || THROWN.test(bare[output.from] ?? '')))) continue
    code = start + output.to
    for (const [offset, line] of bare.slice(0, isBlock ? undefined : output.to).entries()) {
      const [index, isOutput] = [start + offset, offset >= output.from && offset < output.to]
      const [saved = '', value] = [lines[index], isOutput ? line.replace(LABEL, '') : '']
      const isKept = !isBlock || saved === value
      if (isOutput) view.margins.set(index, isKept ? saved.slice(0, saved.length - value.length) : null)
      lines[index] = value
    }
  }
  return view
}

/** The lines of a comment that are output: tables and errors with the client's chatter, or values after a label. */
function outputIn(lines: readonly string[]): { from: number; to: number } | undefined {
  const startsOutput = (index: number): boolean =>
    startsBox(lines, index) || startsVertical(lines, index) || THROWN.test(lines[index] ?? '')
  let from = lines.findIndex((_, index) => startsOutput(index))
  if (from >= 0) {
    if (lines.slice(0, from).some((line) => INTRODUCES_INPUT.test(line))) return undefined
    const isDrawn = startsBox(lines, from)
    let to = from
    for (let index = from; index < lines.length; index++) {
      const line = lines[index] ?? ''
      const goesOn = isDrawn ? /^\s*(?:\d+\. +)?[┌┏│┃├┡└┗|+.…]/.test(line) : to === index
      if (line.trim() && (goesOn || startsOutput(index) || CHATTER.test(line))) to = index + 1
      else if (line.trim()) break
    }
    return { from, to }
  }
  const label = lines.findIndex((line) => LABEL.test(line))
  if (label < 0) return undefined
  const first = lines[label]?.replace(LABEL, '') ?? ''
  if (first) return VALUES.test(first) ? { from: label, to: label + 1 } : undefined
  from = label + 1
  let to = from
  while (VALUES.test(lines[to] ?? '')) to++
  return to > from && !lines[to]?.trim() ? { from, to } : undefined
}
