// The statements of a text, each with what its author wrote around it.
import { directiveIn } from '../../examples/directives.ts'
import { SQL_INFO } from '../../examples/find/cues.ts'
import type { Step } from '../../examples/script.ts'
import type { Block, CodeBlock } from '../../markdown/scan/blocks.ts'
import { nextStatement, opensStatement } from '../../sql/split.ts'
import { lex } from '../../sql/statement.ts'
import { nextToken, topLevel } from '../../sql/tokens.ts'
import type { Violation } from '../rules.ts'
import type { Text, TextFault } from '../texts.ts'
import { keywordFor } from './slips.ts'

export interface Written {
  /** Without the inline data of an INSERT. */
  sql: string
  /** Its first line in the text. */
  line: number
  /** The statement with the comments above it, and the one that ends its last line. */
  commented: string
  /** It and the next statement, where no semicolon parts them. */
  withNext: string | undefined
  step: Step
  text: Text
}

/** One list for each session of the text, in order. */
export function statementsOf(text: Text): Written[][] {
  const sessions = [...text.sessions, ...misspeltOpenings(text).map((step) => [step])]
  return sessions.map((steps) => steps.flatMap((step) => statementsOfStep(step, text)))
}

/** Places a fault at an offset of its statement. One in an included file is placed at the include. */
export function faultAt({ sql, line, step, text }: Written, offset: number, fault: Violation): TextFault {
  if (step.includedFrom)
    return {
      ...fault,
      text,
      line: step.line ?? line,
      message: `In the included ${step.includedFrom}: ${fault.message}`,
    }
  const upTo = nextToken(sql, offset) ? sql.slice(0, offset) : sql.trimEnd()
  return { ...fault, text, line: Math.min(line + upTo.split('\n').length - 1, step.block?.endLine ?? line) }
}

function statementsOfStep(step: Step, text: Text): Written[] {
  const { sql: all } = step
  const statements: Written[] = []
  let [line, counted, from] = [step.line ?? step.block?.textLine ?? 1, 0, 0]
  for (let span = nextStatement(all, 0); span; ) {
    const next = nextStatement(all, span.end)
    line += all.slice(counted, span.start).split('\n').length - 1
    counted = span.start
    const lineEnd = all.indexOf('\n', span.end)
    const commented = all.slice(Math.min(from, span.start), lineEnd < 0 ? undefined : lineEnd)
    from = lineEnd < 0 ? all.length : lineEnd
    const withNext = next && all[span.end - 1] !== ';' ? all.slice(span.start, next.start) + next.sql : undefined
    for (const sql of partsToParse(span.sql)) statements.push({ sql, line, commented, withNext, step, text })
    span = next
  }
  return statements
}

/**
 * The parser stops where an INSERT's data starts. Rows of VALUES are therefore given again as a SELECT of tuples, each
 * on its own line.
 */
function partsToParse(sql: string): string[] {
  if (!/^INSERT\b/i.test(sql)) return [sql]
  const { tokens, data } = lex(sql)
  const top = topLevel(tokens)
  const at = top.findIndex(({ key }) => key === 'VALUES' || key === 'SELECT' || key === 'WITH')
  const values = top[at]
  if (values?.key !== 'VALUES' || /^(?:FUNCTION|INTO)$/.test(top[at - 1]?.key ?? ''))
    return [sql.slice(0, sql.length - data.length)]
  const head = sql.slice(0, values.end)
  // The Values format has literals that SQL lacks: {'key': 1} and DEFAULT.
  if (!top[at + 1] || tokens.some(({ key, start }) => start > values.start && /^(?:\{|DEFAULT)$/.test(key)))
    return [head]
  let [rows, from] = [`${head.replace(/[^\n]/g, '')}SELECT`, values.end]
  for (const [index, token] of top.entries()) {
    const next = top[index + 1]
    if (index < at || token.key !== ')' || !next || next.key === ',') continue
    rows += sql.slice(from, token.end)
    // Rows need no comma between them. Other text that starts on a later line is no part of them.
    if (next.key === '(') rows += ','
    else if (sql.slice(token.end, next.start).includes('\n')) return [head, rows]
    from = token.end
  }
  return [head, rows + sql.slice(from)]
}

/** The finder of examples takes `SELCT 1` for a fragment. It is a statement if a keyword put right would open one. */
function misspeltOpenings(text: Text): Step[] {
  const isMisspelt = (sql: string): boolean => {
    const mended = sql
      .slice(0, 80)
      .replace(/^\s*(?:--.*\s+)*\w+\s+\w*/, (start) => start.replace(/\w{3,}/g, keywordFor))
    return !opensStatement(sql) && opensStatement(mended)
  }
  const fences = text.isSkipped ? [] : [...text.markdown.matchAll(/(?:```|~~~) ?sql\b.*\n(?=([\s\S]{0,80}))/gi)]
  if (!fences.some(([, start = '']) => isMisspelt(start))) return []
  const found = new Set(text.sessions.flat().map(({ block }) => block?.line))
  const isCandidate = (block: Block, before: Block | undefined): block is CodeBlock =>
    block.type === 'code' &&
    SQL_INFO.test(block.info) &&
    !found.has(block.line) &&
    !(before?.type === 'comment' && directiveIn(before.text))
  return text
    .blocks()
    .flatMap((block, index, blocks) =>
      isCandidate(block, blocks[index - 1]) && isMisspelt(block.text)
        ? { id: undefined, line: block.textLine, sql: block.text, recorded: null, directives: {}, inputs: [], block }
        : [],
    )
}
