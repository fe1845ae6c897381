// What can be said of a block, the query before it and the prose between them. `pairing.ts` decides from these.
import { namesColumns } from '../../analysis/select-list.ts'
import type { CodeBlock } from '../../markdown/scan/blocks.ts'
import { type Part, readRecorded } from '../../results/read/recorded.ts'
import { opensStatement, splitSql } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import { uncommented } from './commented.ts'
import {
  ANNOUNCES_RESULT,
  CODE_INFO,
  CONFIGURATION,
  INPUT_LABEL,
  INTRODUCES_INPUT,
  isTemplate,
  LOG_LINE,
  MENTIONS_OTHER,
  MENTIONS_RESULT,
  MENTIONS_TABLE,
  PART_LABEL,
  PLACEHOLDER,
  PLAIN_INFO,
  RESULT_INFO,
  RESULT_LABEL,
  SHELL_COMMAND,
  SQL_INFO,
} from './cues.ts'
import { isTranscript } from './step-lines.ts'

const GIVES_SQL =
  /\bSHOW\s+CREATE\b|\bEXPLAIN\s+SYNTAX\b|\b(?:format|normalize)Query|\bcreate_table_query\b|\bSQLInsert\b/i
/** Bytes written out by hand, with remarks. No format prints these. */
const HEX_DUMP = /^\s*(?:0x[\da-f]{2}(?:,|\s+\/\/)|[\da-f]{2}(?: [\da-f]{2})* +(?:#|\/\/) )/im
/** Numbers, dates, and arrays or tuples of them. */
const NUMERIC = /^(?=\D*\d)[-+\d\s.,:[\]()']+$/

export interface Candidate {
  /** A `doubtful` query is a syntax line, or is not known to be SQL. */
  query: { sql: string; block: CodeBlock; doubtful: boolean }
  block: CodeBlock
  /** The prose between the two, a paragraph an item. */
  gap: readonly string[]
}

export type Facts = Record<keyof ReturnType<typeof yesOrNo>, boolean> & { paragraphs: number }

export function factsOf(candidate: Candidate): Facts {
  return { ...yesOrNo(candidate), paragraphs: candidate.gap.length }
}

function yesOrNo({ query, block, gap }: Candidate) {
  const { info } = block
  const text = uncommented(block.text).lines.join('\n')
  const lead = gap.at(-1) ?? ''
  const statements = splitSql(query.sql)
  const lastQuery = statements.findLast(givesOutput)
  const parts = readRecorded(text)
  const isLabelled = RESULT_INFO.test(info) || RESULT_LABEL.test(lead)
  const isDrawn = parts.some(
    (part) => part.style === 'vertical' || (part.style === 'box' && part.grid.names !== undefined),
  )
  return {
    // The query
    isDoubtful: query.doubtful,
    hasStatements: statements.length > 0,
    hasOutput: lastQuery !== undefined,
    printsSql: GIVES_SQL.test(query.sql),
    isTemplate: PLACEHOLDER.test(query.sql),
    isTemplateInCode: isTemplate(query.sql),

    // The prose between the two
    isLabelled,
    isAnnounced: isLabelled || ANNOUNCES_RESULT.test(lead) || MENTIONS_RESULT.test(lead),
    isNext: gap.length === 0 || ANNOUNCES_RESULT.test(lead),
    hasShortLead: lead.length < 120,
    followsPartLabel: gap.some(isPartLabel),
    isIntroducedAsInput: INTRODUCES_INPUT.test(lead) || MENTIONS_TABLE.test(lead),
    isIntroducedAsOther: MENTIONS_OTHER.test(lead),

    // The block
    isDrawn,
    isSql: opensStatement(text),
    hasSqlInfo: SQL_INFO.test(info),
    hasResultInfo: RESULT_INFO.test(info),
    blockPrintsSql: GIVES_SQL.test(text),
    mayPrintSql: lastQuery !== undefined && !query.doubtful && !/title=["']?query/i.test(info),
    holdsExamples: isTranscript(text) || (/^(?:markdown|mdx?)\b/i.test(info) && text.includes('```')),
    hasOwnColumns: hasItsColumns(lastQuery, parts[0], gap),
    isError: parts[0]?.style === 'error',
    isOnlyChatter: parts.length === 0 && text.trim() !== '',
    isCommand: SHELL_COMMAND.test(text),
    isLog: LOG_LINE.test(text.trimStart()),
    isConfiguration: CONFIGURATION.test(text) && !/\bFORMAT\s+\w/i.test(query.sql),
    isNumeric: NUMERIC.test(text),
    isHexDump: !isDrawn && HEX_DUMP.test(text),
    isDiagram: /[┌┐└┘├┤│]/.test(text) && !/\bEXPLAIN\b/i.test(query.sql),
    isOtherLanguage: CODE_INFO.test(info) && !/\bFORMAT\b/i.test(query.sql) && !RESULT_LABEL.test(lead),
    isPlain: PLAIN_INFO.test(info) || namesFormat(info, query.sql) || (gap.length === 0 && isMislabelledValue(block)),
    isIndentedAfterFence: !block.fence && query.block.fence !== '',
  }
}

function isPartLabel(paragraph: string): boolean {
  return (
    PART_LABEL.test(paragraph.split('\n')[0] ?? '') &&
    !MENTIONS_RESULT.test(paragraph.replace(/returned values?|return values?|возвращаем\S+|返回值/giu, ''))
  )
}

/** Whether the info string is that of the format which the query asks for, such as `xml` for `FORMAT XML`. */
function namesFormat(info: string, sql: string): boolean {
  const format = /\bFORMAT\s+(\w+)/i.exec(sql)?.[1]?.toLowerCase()
  return format !== undefined && info.toLowerCase().startsWith(format.slice(0, format.startsWith('json') ? 2 : 3))
}

/** A number, string or array in a fence that is marked as SQL or shell. */
function isMislabelledValue({ info, text }: CodeBlock): boolean {
  return /^(?:sql|bash|sh|shell)\b/i.test(info) && /^\s*(?:[-\d[{'"]|\(\d)/.test(text) && !/^\s*--/.test(text)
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
