// Takes one code block apart into queries and the results that follow them in the same block.

import { namesColumns } from '../../analysis/select-list.ts'
import { startsBox } from '../../results/read/box.ts'
import { CHATTER, readRecorded, startsError } from '../../results/read/recorded.ts'
import { startsVertical } from '../../results/read/vertical.ts'
import { ELISION } from '../../results/table.ts'
import { nextStatement, opensStatement } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import { nextToken, tokenize } from '../../sql/tokens.ts'
import { RESULT_LABEL } from './cues.ts'

/** Lines count from 0 in the block, and `to` is the first one after the result. */
export interface StepLines {
  line: number
  sql: string
  result?: { from: number; to: number }
}

const PROMPT = /^(?:[^\s│|]+ )?:\) ?(?=\s*\S)/
const CONNECTIVE = /^\s*(?:or|and|или|或)\s*$/i
/** A line that is more likely a piece of SQL than a value. */
const FRAGMENT = /[(;]\s*$|^\s*\w+\(|^\s*[A-Z]{3,} /
const MORE = /^:-\] ?/

export function startsResult(lines: readonly string[], index: number): boolean {
  return startsBox(lines, index) || startsVertical(lines, index) || startsError(lines[index] ?? '')
}

export function isTranscript(text: string): boolean {
  return (
    text.includes(':)') &&
    text.split('\n').some((line) => PROMPT.test(line) && opensStatement(`${line.replace(PROMPT, '')} _ _`))
  )
}

export function stepsInBlock(text: string): StepLines[] {
  const lines = text.split('\n')
  const offsets = [0]
  for (const line of lines) offsets.push((offsets.at(-1) ?? 0) + line.length + 1)
  let cursor = 0
  const lineAt = (offset: number): number => {
    while ((offsets[cursor] ?? 0) > offset) cursor--
    while ((offsets[cursor + 1] ?? Number.POSITIVE_INFINITY) <= offset) cursor++
    return cursor
  }
  const isLabel = (index: number): boolean =>
    /[:：]\s*$/.test(lines[index] ?? '') && RESULT_LABEL.test(lines[index] ?? '')
  const endsSql = (offset: number): boolean => {
    const index = lineAt(offset)
    const followsFormat =
      !lines[index - 1]?.trim() &&
      /\bFORMAT \w+\s*$/.test(lines[index - 2] ?? '') &&
      !/^\s*SETTINGS\b/i.test(lines[index] ?? '') &&
      !opensStatement(text, offset)
    // No SQL has a number straight after a closing bracket.
    const isNumber =
      !lines[index - 1]?.trim() &&
      /^(?!.*(?:--|#)).*\)\s*$/.test(lines[index - 2] ?? '') &&
      /^\d[\d.: -]*$/.test(lines[index] ?? '')
    return startsResult(lines, index) || CHATTER.test(lines[index] ?? '') || isLabel(index) || followsFormat || isNumber
  }

  const steps: StepLines[] = []
  let line = 0
  for (let offset = 0, last = ''; ; ) {
    let token = nextToken(text, offset)
    while (token?.key === ';') token = nextToken(text, token.end)
    const index = token ? lineAt(token.start) : lines.length
    const isOwnLine = last !== '' && token !== undefined && index > lineAt(offset - 1)
    const isValue = (): boolean =>
      givesOutput(last) &&
      !opensStatement(text, offset) &&
      !ELISION.test(lines[index] ?? '') &&
      (/TypeName|Type\(/.test(last) ? !/[(;]\s*$/.test(lines[index] ?? '') : !FRAGMENT.test(lines[index] ?? ''))
    if (token && !(isOwnLine && (endsSql(token.start) || isValue()))) {
      const span = nextStatement(text, offset, endsSql)
      ;[offset, last] = [span?.end ?? text.length, span?.sql ?? '']
      continue
    }
    while (line < index && !lines[line]?.trim()) line++
    if (last) steps.push({ line, sql: lines.slice(line, index).join('\n').trimEnd() })
    if (!token) return steps
    if (CONNECTIVE.test(lines[index] ?? '')) {
      ;[line, offset, last] = [index + 1, offsets[index + 1] ?? text.length, '']
      continue
    }
    const from = index + Number(isLabel(index))
    line = endOfResult(lines, from, (at) => opensStatement(text, offsets[at]))
    const result = resultIn(lines, from, line, last)
    if (result && !isAnnotatedInput(lines.slice(result.from, result.to), last))
      (steps.at(-1) as StepLines).result = result
    ;[offset, last] = [offsets[line] ?? text.length, '']
  }
}

/** Rows with remarks, under a header of columns that the query takes in and does not give: a walk through its input. */
function isAnnotatedInput([header = '', ...rows]: readonly string[], sql: string): boolean {
  const names = header.trim().split(/\s+/)
  const used = new Set(tokenize(sql).map(({ value }) => value))
  const isHeader = names.length > 1 && names.every((name) => /^[a-z_]\w*$/i.test(name) && used.has(name))
  return isHeader && namesColumns(sql, names) === false && rows.some((row) => /\s(?:\/\/|--|#) \S/.test(row))
}

/** The client echoes each query, and the answer follows that. */
export function transcriptSteps(text: string): StepLines[] {
  const lines = text.split('\n')
  const prompts = lines.flatMap((line, index) => (PROMPT.test(line) || /^(?:\S+ )?:\)\s*$/.test(line) ? [index] : []))
  return prompts.flatMap((line, position) => {
    const end = prompts[position + 1] ?? lines.length
    const typed = [lines[line]?.replace(/^.*?:\) ?/, '') ?? '']
    let next = line + 1
    const isTyped = (at: number): boolean => {
      const more = lines[at] ?? ''
      return (
        MORE.test(more) ||
        (more.trim() !== '' &&
          !/(;|\\G)\s*$/.test(typed.at(-1) ?? '') &&
          !startsResult(lines, at) &&
          !CHATTER.test(more))
      )
    }
    while (next < end && isTyped(next)) typed.push(lines[next++]?.replace(MORE, '') ?? '')
    const sql = typed.join('\n').trim()
    return opensStatement(sql) ? [{ line, sql, result: resultIn(lines, afterEcho(lines, next, end), end, sql) }] : []
  })
}

/** The lines of a result block that hold the result: all, unless the client's echo is there. None for a mere "Ok.". */
export function resultOfBlock(lines: readonly string[], sql: string): StepLines['result'] {
  const queryId = lines.findIndex((line) => line.startsWith('Query id: '))
  const afterQuery = afterEcho(lines, 0, lines.length)
  const echo = afterQuery > 0 && queryId > 0 ? queryId : afterQuery
  const isAnswer = (line: string, index: number): boolean =>
    index >= echo && (startsResult(lines, index) || /^(?:Ok\.\s*$|Query id: )/.test(line))
  return echo > 0 && lines.some(isAnswer) ? resultIn(lines, echo, lines.length, sql) : { from: 0, to: lines.length }
}

/** The line after a query that the client printed back. */
function afterEcho(lines: readonly string[], from: number, to: number): number {
  let index = from
  while (index < to && !lines[index]?.trim()) index++
  if (!opensStatement(lines.slice(index, Math.min(to, index + 4)).join('\n'))) return from
  while (index < to && lines[index]?.trim() && !startsResult(lines, index)) index++
  return index
}

/** The lines without the blank ones and the chatter around them. None where they say only "Ok.". */
function resultIn(lines: readonly string[], start: number, end: number, sql: string): StepLines['result'] {
  const isNoise = (line = ''): boolean => !line.trim() || CHATTER.test(line)
  let [from, to] = [start, end]
  while (from < to && isNoise(lines[from])) from++
  while (to > from && isNoise(lines[to - 1])) to--
  // A transcript may have the client's echo and "Ok." commented out.
  const isComment = (line: string): boolean => /^\s*(?:--|$)/.test(line)
  if (from < to) return !givesOutput(sql) && lines.slice(from, to).every(isComment) ? undefined : { from, to }
  const none = lines.slice(start, end).findIndex((line) => /^0 rows in set/.test(line))
  return none < 0 || !givesOutput(sql) ? undefined : { from: start + none, to: start + none + 1 }
}

/** A box may hold text that reads as SQL, so only a line outside one can end the result. */
function endOfResult(lines: readonly string[], from: number, opens: (index: number) => boolean): number {
  const startsSql = (index: number): boolean => /^\s*(?:[A-Za-z(]|--|\/\*)/.test(lines[index] ?? '') && opens(index)
  for (let index = from + 1; index < lines.length; index++) {
    if (!startsSql(index)) continue
    const last = readRecorded(lines.slice(from, index).join('\n')).at(-1)
    const before = lines[index - 1]?.trim() ?? ''
    const isInside =
      before !== '' &&
      (last?.style === 'vertical' || last?.style === 'box') &&
      !/[┘┛╝│|+]$/.test(before) &&
      !CHATTER.test(before) &&
      !/^[\w ]+:/.test(before)
    if (!isInside) return index
  }
  return lines.length
}
