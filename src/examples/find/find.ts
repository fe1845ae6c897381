// Finds the SQL in a page, and the result that goes with each query.

import type { Block, CodeBlock } from '../../markdown/scan/blocks.ts'
import type { Diagnostic } from '../../project/diagnostic.ts'
import { readRecorded } from '../../results/read/recorded.ts'
import { nextStatement } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import { addDirective, type Directives, directiveIn } from '../directives.ts'
import { type InputBox, inputBoxesIn } from '../inputs/boxes.ts'
import { kindOf, queryInProse, shellInsert } from './code.ts'
import { EXAMPLE_HEADING, RESULT_LABEL, SQL_INFO, SYNTAX_LABEL } from './cues.ts'
import { pairingOf } from './pairing.ts'
import { isStrayResult } from './pairing-facts.ts'
import {
  isTranscript,
  resultOfBlock,
  type StepLines,
  startsResult,
  stepsInBlock,
  transcriptSteps,
} from './step-lines.ts'

/** Where a result stands: lines `from` up to `to` of the block's text, counted from 0. */
export interface Recorded {
  text: string
  block: CodeBlock
  from: number
  to: number
}

/** A query. Without a result or an `error` directive, it is set-up or an illustration. */
export interface FoundStep {
  line: number
  block: CodeBlock
  sql: string
  result: Recorded | undefined
  directives: Directives
  /** Tells steps of one section from those of another. */
  section: number
  /** The boxes before it, in its section and those that hold it, that are no result. */
  boxes: InputBox[]
}

export interface Found {
  steps: FoundStep[]
  /** Without a file. */
  diagnostics: Diagnostic[]
}

export function findExamples(blocks: readonly Block[]): Found {
  const found: Found = { steps: [], diagnostics: [] }
  const sections = [{ depth: 0, line: 0, boxes: [] as InputBox[] }]
  let pending: { directives: Directives; line: number } = { directives: {}, line: 0 }
  let gap: string[] = []
  let previous: CodeBlock | undefined
  /** The query that a result block would belong to. A doubtful one counts only once it has a result. */
  let open: { step: FoundStep; doubtful: boolean; commit(): void } | undefined
  const complain = (severity: Diagnostic['severity'], line: number, message: string): unknown =>
    found.diagnostics.push({ severity, line, message })

  /** Takes the waiting directives that are about one query. Set-up waits on for the next SQL. */
  function takeOwn(): Directives {
    const { setup, reset, ...own } = pending.directives
    pending = { ...pending, directives: { ...(setup && { setup }), ...(reset && { reset }) } }
    return own
  }

  function dropOwn(message: string, severity: Diagnostic['severity'] = 'error'): void {
    if (Object.keys(takeOwn()).length) complain(severity, pending.line, message)
  }

  function readCode(block: CodeBlock): void {
    if (!block.closed)
      complain('warning', block.line, `This code fence is never closed. End it with a line of ${block.fence}.`)
    if (open && pairingOf({ query: { ...open.step, doubtful: open.doubtful }, block, gap }).block === 'result') {
      dropOwn("This directive stands between a query and its result. Move it above the query's block.")
      open.commit()
      open = giveResult(open.step, block)
      return
    }
    if (isStrayResult(found.steps.at(-1), previous, block, gap))
      complain(
        'warning',
        block.line,
        'This is marked as a result, but no query before it gives one, so it is not checked. Add the query.',
      )
    open = undefined
    const section = sections.at(-1) as (typeof sections)[number]
    const kind = kindOf(block)
    const isSql = kind === 'sql'
    const lead = gap.at(-1) ?? ''
    const place = { block, section: section.line, boxes: section.boxes }
    const inputs = kind === 'other' ? inputBoxesIn(block, lead) : []
    const inline = inputs.length ? queryInProse(lead) : undefined
    if (inline) {
      const result = { block, from: 0, to: block.lineCount, text: block.text }
      found.steps.push({ ...place, line: block.line, sql: inline, result, directives: pending.directives })
      pending.directives = {}
      return
    }
    const loaded = isSql ? undefined : shellInsert(block)
    if (loaded)
      found.steps.push({
        ...place,
        line: block.textLine,
        sql: loaded,
        result: undefined,
        directives: { skip: 'it is a shell command' },
      })
    section.boxes = inputs.length ? [...section.boxes, ...inputs] : section.boxes
    const own = takeOwn()
    if (!isSql && (inputs.length || !SQL_INFO.test(block.info))) {
      // An input table may stand between a directive and its query. Other blocks use the directive up.
      if (inputs.length && !(own.skip && SQL_INFO.test(block.info)))
        pending.directives = { ...pending.directives, ...own }
      else if (Object.keys(own).some((name) => name !== 'skip'))
        complain('warning', pending.line, 'This directive has no effect: the block after it is not SQL.')
      return
    }

    const lines = block.text.split('\n')
    const cuts =
      !isSql && !lines.some((_, index) => startsResult(lines, index))
        ? [{ line: 0, sql: block.text }]
        : isTranscript(block.text)
          ? transcriptSteps(block.text)
          : stepsInBlock(block.text)
    const { error, ...shared } = own
    const steps = cuts.map(
      ({ line, sql, result }: StepLines, index): FoundStep => ({
        ...place,
        line: block.textLine + line,
        sql,
        result: result && { ...result, block, text: lines.slice(result.from, result.to).join('\n') },
        directives: index === cuts.length - 1 ? own : shared,
      }),
    )
    const [first, last] = [steps[0], steps.at(-1)]
    if (!first || !last) return
    const commit = (): void => {
      if (found.steps.at(-1) === last) return
      const { setup, reset } = pending.directives
      first.directives = { ...first.directives, ...(setup && { setup }), ...(reset && { reset }) }
      pending.directives = { ...pending.directives, setup: undefined, reset: undefined }
      for (const step of steps) found.steps.push(step)
    }
    const doubtful = !last.result && error === undefined && (!isSql || SYNTAX_LABEL.test(gap.at(-1) ?? ''))
    if (!doubtful) commit()
    if (!last.result) open = { step: last, doubtful, commit }
  }

  /** Where the block has fewer tables than the query has results, the next block may hold the rest. */
  function giveResult(step: FoundStep, block: CodeBlock): typeof open {
    const lines = block.text.split('\n')
    const region = resultOfBlock(lines.slice(0, block.lineCount), step.sql)
    if (!region) return undefined
    const { from, to } = region
    step.result = { block, from, to, text: lines.slice(from, to).join('\n') }

    const { sql } = step
    let tables = Math.max(
      1,
      readRecorded(step.result.text).filter((part) => !(part.style === 'box' && part.grid.extras)).length,
    )
    let cut = 0
    for (let span = nextStatement(sql, 0); span; span = nextStatement(sql, span.end)) {
      if (!givesOutput(span.sql)) continue
      if (tables-- > 0) {
        cut = span.end
        continue
      }
      const { setup: _setup, reset: _reset, ...directives } = step.directives
      const restSql = sql.slice(cut).trimStart()
      const line = step.line + sql.slice(0, sql.length - restSql.length).split('\n').length - 1
      const rest = { ...step, line, sql: restSql, directives, result: undefined }
      const commit = (): void => {
        step.sql = sql.slice(0, cut)
        found.steps.push(rest)
      }
      return { step: rest, doubtful: false, commit }
    }
    return undefined
  }

  for (const block of blocks) {
    if (block.type === 'code') {
      readCode(block)
      ;[previous, gap] = [block, []]
    } else if (block.type === 'comment') {
      const text = directiveIn(block.text)
      const read = text === undefined ? undefined : addDirective(pending.directives, text)
      if (typeof read === 'string') complain('error', block.line, read)
      // What a mistaken directive was meant to prevent must not happen.
      if (read)
        pending = {
          line: block.line,
          directives: typeof read === 'string' ? { ...pending.directives, skip: 'its directive is mistaken' } : read,
        }
    } else if (block.type === 'prose' || EXAMPLE_HEADING.test(block.text)) {
      const text = block.text.replace(/<\/?[A-Za-z][^<>]*>|^\s*(?::::|!!!).*$/gm, '').trim()
      if (
        open &&
        !open.doubtful &&
        RESULT_LABEL.test(gap.at(-1) ?? '') &&
        /^\s*(?:<pre|\|.*\|\s*\n[\s|:-]+\n|[┌┏])/.test(block.text)
      )
        complain(
          'warning',
          block.line,
          'This result is not in a code block, so it is not checked. Put a fence around it.',
        )
      if (text) gap.push(text)
    } else {
      if (!found.diagnostics.some(({ line }) => line === pending.line))
        dropOwn("No query follows this directive in its section. Put it just above a query's block.")
      takeOwn()
      while ((sections.at(-1)?.depth ?? 0) >= block.depth) sections.pop()
      sections.push({
        depth: block.depth,
        line: block.line,
        boxes: sections.length > 1 ? (sections.at(-1)?.boxes ?? []) : [],
      })
      ;[open, previous, gap] = [undefined, undefined, SYNTAX_LABEL.test(block.text) ? [block.text] : []]
    }
  }
  if (!found.diagnostics.some(({ line }) => line === pending.line))
    dropOwn("No query follows this directive. Put it just above a query's block.")
  return found
}
