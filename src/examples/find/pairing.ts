// Whether a code block is the result of the query before it.

import { namesColumns } from '../../analysis/select-list.ts'
import type { CodeBlock } from '../../markdown/scan/blocks.ts'
import { type Part, readRecorded } from '../../results/read/recorded.ts'
import { opensStatement, splitSql } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import {
  ANNOUNCES_RESULT,
  CODE_INFO,
  INPUT_LABEL,
  INTRODUCES_INPUT,
  MENTIONS_OTHER,
  MENTIONS_RESULT,
  MENTIONS_TABLE,
  PART_LABEL,
  PLAIN_INFO,
  RESULT_INFO,
  RESULT_LABEL,
  SQL_INFO,
} from './cues.ts'
import { isTranscript } from './step-lines.ts'

const GIVES_SQL =
  /\bSHOW\s+CREATE\b|\bEXPLAIN\s+SYNTAX\b|\b(?:format|normalize)Query|\bcreate_table_query\b|\bSQLInsert\b/i
/** Bytes written out by hand, with remarks. No format prints these. */
const HEX_DUMP = /^\s*(?:0x[\da-f]{2}(?:,|\s+\/\/)|[\da-f]{2}(?: [\da-f]{2})* +(?:#|\/\/) )/im
const PLACEHOLDER = /\.\.\.|…|\[\s*(?:,|(?!NULL|TRUE|FALSE|INTERVAL|CAST)[A-Z]{2,}[ \]])|<[a-z_ ]+>/
const NOT_CODE = /'(?:[^'\\]|\\.)*'|--.*|\/\*[\s\S]*?\*\//g

/** `gap` is the prose between the two, a paragraph an item. A `doubtful` query is a syntax line, or is not known to be SQL. */
export function isResultOf(
  query: { sql: string; block: CodeBlock; doubtful: boolean },
  block: CodeBlock,
  gap: readonly string[],
): boolean {
  const lead = gap.at(-1) ?? ''
  const isLabelled = RESULT_INFO.test(block.info) || RESULT_LABEL.test(lead)
  const isAnnounced = isLabelled || ANNOUNCES_RESULT.test(lead) || MENTIONS_RESULT.test(lead)
  const labelsInGap = gap.some(
    (text) =>
      PART_LABEL.test(text.split('\n')[0] ?? '') &&
      !MENTIONS_RESULT.test(text.replace(/returned values?|return values?|возвращаем\S+|返回值/giu, '')),
  )
  if (isTranscript(block.text) || (/^(?:markdown|mdx?)\b/i.test(block.info) && block.text.includes('```'))) return false
  const statements = splitSql(query.sql)
  if (statements.length === 0) return false
  const lastQuery = statements.findLast(givesOutput)
  const hasOutput = lastQuery !== undefined
  const parts = readRecorded(block.text)
  if (!query.doubtful && hasItsColumns(lastQuery, parts[0], gap)) return true
  if (labelsInGap && !(isLabelled && !query.doubtful)) return false
  if (opensStatement(block.text)) {
    if (RESULT_INFO.test(block.info)) return true
    const isOutput = hasOutput && !query.doubtful && !/title=["']?query/i.test(block.info)
    return (
      isOutput &&
      (isLabelled
        ? !SQL_INFO.test(block.info) || GIVES_SQL.test(query.sql)
        : GIVES_SQL.test(query.sql) && (gap.length === 0 || ANNOUNCES_RESULT.test(lead)) && !GIVES_SQL.test(block.text))
    )
  }
  const isInput = INTRODUCES_INPUT.test(lead) || MENTIONS_TABLE.test(lead)
  const isDrawn = parts.some(
    (part) => part.style === 'vertical' || (part.style === 'box' && part.grid.names !== undefined),
  )
  const isError = parts[0]?.style === 'error'
  if (!isDrawn && HEX_DUMP.test(block.text)) return false
  if (query.doubtful)
    return (isDrawn || isError ? gap.length === 0 || isLabelled : isLabelled) && !PLACEHOLDER.test(query.sql)
  if (isError) return gap.length <= 2 || isAnnounced
  if (!hasOutput) return isLabelled && !isDrawn && parts.length === 0 && block.text.trim() !== ''
  if (isLabelled)
    return isDrawn || !CODE_INFO.test(block.info) || /\bFORMAT\b/i.test(query.sql) || RESULT_LABEL.test(lead)
  if (isDrawn) return isAnnounced || (gap.length <= 2 && !isInput)

  // Nothing in its own shape says that it is output, so its place and its info string must.
  if (/[┌┐└┘├┤│]/.test(block.text) && !/\bEXPLAIN\b/i.test(query.sql) && !isAnnounced) return false
  const format = /\bFORMAT\s+(\w+)/i.exec(query.sql)?.[1]?.toLowerCase()
  const isPlain =
    PLAIN_INFO.test(block.info) ||
    (format !== undefined && block.info.toLowerCase().startsWith(format.slice(0, format.startsWith('json') ? 2 : 3)))
  const isFree =
    /^(?:sql|bash|sh|shell)\b/i.test(block.info) &&
    gap.length === 0 &&
    /^\s*(?:[-\d[{'"]|\(\d)/.test(block.text) &&
    !/^\s*--/.test(block.text)
  if (!(isPlain || isFree) || gap.length > 1 || PLACEHOLDER.test(query.sql.replace(NOT_CODE, ''))) return false
  // After a fenced query, an indented block is more often prose that belongs to a list.
  if (!block.fence && query.block.fence) return false
  if (gap.length === 0 || ANNOUNCES_RESULT.test(lead)) return true
  return !MENTIONS_OTHER.test(lead) && !isInput && (isAnnounced || lead.length < 120)
}

/** Whether a block that is no query's result is presented as one. `previous` is the code block before it. */
export function isStrayResult(
  last: { block: CodeBlock; result: { block: CodeBlock } | undefined } | undefined,
  previous: CodeBlock | undefined,
  block: CodeBlock,
  gap: readonly string[],
): boolean {
  if (!last || !previous || !/^\s*[┌┏]/.test(block.text)) return false
  const followsResult = last.result?.block === previous
  if (gap.length === 0) return followsResult && RESULT_INFO.test(block.info)
  return gap.length === 1 && RESULT_LABEL.test(gap[0] ?? '') && (followsResult || last.block === previous)
}

/** A box that is headed by the query's own columns is its result, whatever the words between them, short of "Input table". */
function hasItsColumns(sql: string | undefined, part: Part | undefined, gap: readonly string[]): boolean {
  const names = part?.style === 'box' ? part.grid.names : undefined
  if (!sql || !names || gap.some((text) => INPUT_LABEL.test(text) || INTRODUCES_INPUT.test(text))) return false
  return namesColumns(sql, names) ?? (gap.length === 1 && /\b(?:now|then)\b|теперь|现在/iu.test(gap[0] ?? ''))
}
