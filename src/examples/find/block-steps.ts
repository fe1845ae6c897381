// The steps of one block of SQL, which may also hold results, commented output and shell commands.
import type { CodeBlock } from '../../markdown/scan/blocks.ts'
import { readRecorded } from '../../results/read/recorded.ts'
import { nextStatement } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import { uncommented } from './commented.ts'
import type { PairingRule } from './pairing.ts'
import { shellInserts, splitAtShell } from './shell.ts'
import { isTranscript, resultOfBlock, startsResult, stepsInBlock, transcriptSteps } from './step-lines.ts'

/** Where a result stands: lines `from` up to `to` of the block's text, counted from 0. */
export interface Recorded {
  text: string
  block: CodeBlock
  from: number
  to: number
  /** The comment mark before each of its lines. */
  margin?: string
  /** It shares a line with a mark of a block comment, so new output could not be put in its place. */
  touchesMarks?: boolean
  /** The pairing rule that took it for the result, where it stands in a block of its own. */
  pairing?: Pick<PairingRule, 'name' | 'block'>
}

export interface BlockStep {
  /** From 0 in the block. */
  line: number
  sql: string
  result?: Recorded
  /** It stands for a shell command, which is not run. */
  isShell?: boolean
  /** The time that the page records for it. */
  seconds?: number
}

/** A block that is not `isSql` may be a syntax line or a bare expression. */
export function stepsOfBlock(block: CodeBlock, isSql: boolean): BlockStep[] {
  const view = uncommented(block.text)
  const { lines } = view
  if (!isSql && !lines.some((_, index) => startsResult(lines, index))) return [{ line: 0, sql: block.text }]
  return splitAtShell(lines).flatMap(({ from, to, isShell }): BlockStep[] => {
    const text = lines.slice(from, to).join('\n')
    if (isShell) return shellInserts(text).map((sql) => ({ line: from, sql, isShell }))
    const cuts = isTranscript(text) ? transcriptSteps(text) : stepsInBlock(text)
    return cuts.map(({ line, sql, result }, index) => ({
      line: from + line,
      sql,
      result: result && recordedAt(block, view, from + result.from, from + result.to),
      seconds: secondsIn(lines.slice(from + line, from + (cuts[index + 1]?.line ?? to - from)).join('\n')),
    }))
  })
}

/** The result in a block of its own. Undefined where the block only says that the statement went well. */
export function resultIn(block: CodeBlock, sql: string, pairing: Recorded['pairing']): Recorded | undefined {
  const view = uncommented(block.text)
  const region = resultOfBlock(view.lines.slice(0, block.lineCount), sql)
  if (!region) return undefined
  const marked = [...view.margins.keys()]
  const [from, to] = marked.length ? [marked[0] ?? 0, (marked.at(-1) ?? 0) + 1] : [region.from, region.to]
  return { ...recordedAt(block, view, from, to), pairing }
}

/** Where the statements begin that `result` has no table for. The next block may hold their results. */
export function unansweredFrom(sql: string, result: string): number | undefined {
  let tables = Math.max(1, readRecorded(result).filter((part) => !(part.style === 'box' && part.grid.extras)).length)
  let cut = 0
  for (let span = nextStatement(sql, 0); span; span = nextStatement(sql, span.end)) {
    if (!givesOutput(span.sql)) continue
    if (tables-- <= 0) return cut
    cut = span.end
  }
  return undefined
}

/** The longest time that the client's closing lines give. */
export function secondsIn(text: string): number | undefined {
  const times = [...text.matchAll(/\bElapsed: (\d+(?:\.\d+)?) sec/g)].map(([, seconds]) => Number(seconds))
  return times.length ? times.reduce((a, b) => Math.max(a, b)) : undefined
}

function recordedAt(
  block: CodeBlock,
  { lines, margins }: ReturnType<typeof uncommented>,
  from: number,
  to: number,
): Recorded {
  const text = lines.slice(from, to).join('\n')
  if (!margins.has(from)) return { block, from, to, text }
  const isWritable = lines.slice(from, to).every((_, offset) => margins.get(from + offset) !== null)
  return { block, from, to, text, margin: margins.get(from) ?? undefined, touchesMarks: !isWritable }
}
