// Finds the SQL in a page, and the result that goes with each query.

import type { Block, CodeBlock } from '../../markdown/scan/blocks.ts'
import type { Diagnostic } from '../../project/diagnostic.ts'
import { splitSql } from '../../sql/split.ts'
import { givesOutput } from '../../sql/statement.ts'
import { addDirective, type Directives, directiveIn, lacksColon } from '../directives.ts'
import { type InputBox, inputBoxesIn } from '../inputs/boxes.ts'
import { type Recorded, resultIn, secondsIn, stepsOfBlock, unansweredFrom } from './block-steps.ts'
import { kindOf, queryInProse } from './code.ts'
import { EXAMPLE_HEADING, isMisspeltResponse, RESULT_LABEL, SQL_INFO, SYNTAX_LABEL, TAB_TITLE } from './cues.ts'
import { type PairingRule, pairingOf } from './pairing.ts'
import { isStrayResult } from './pairing-facts.ts'
import { shellInserts } from './shell.ts'

/** A heading and what stands under it, up to the next heading. The first has no heading, and holds all the others. */
export interface FoundSection {
  number: number
  parent: FoundSection | undefined
  depth: number
  heading: string
  prose: string[]
  /** Its code blocks that are neither SQL nor a result. */
  code: string[]
  /** The boxes that are no result, here and in the sections that hold this one. */
  boxes: InputBox[]
}

/** A query. Without a result or an `error` directive, it is set-up or an illustration. */
export interface FoundStep {
  line: number
  block: CodeBlock
  sql: string
  result: Recorded | undefined
  /** A block after it that may be its result, or something else. */
  unsure?: Recorded
  directives: Directives
  section: FoundSection
  /** The boxes of its section that stand before it. */
  boxes: InputBox[]
  /** The paragraphs since the block before it, and the title of the tab that it is in. */
  gap: readonly string[]
  tab: string
  /** What chdoc does not run of the block before it: all of another language's, or the comments of SQL. */
  codeBefore: string
  /** The time that the page records for it. */
  seconds?: number
}

export interface Found {
  steps: FoundStep[]
  sections: FoundSection[]
  /** Without a file. */
  diagnostics: Diagnostic[]
}

/** What a mistaken directive was meant to prevent must not happen. */
const MISTAKEN: Directives = { skip: 'its directive is mistaken' }
const SHELL: Directives = { skip: 'it is a shell command' }

function unrunOf(block: CodeBlock | undefined): string {
  return block && kindOf(block) === 'sql'
    ? (block.text.match(/--.*\b(?:rows|records)\b/g)?.join('\n') ?? '')
    : (block?.text ?? '')
}

export function findExamples(blocks: readonly Block[]): Found {
  let section: FoundSection = { number: 0, parent: undefined, depth: 0, heading: '', prose: [], code: [], boxes: [] }
  const found: Found = { steps: [], sections: [section], diagnostics: [] }
  let tab = ''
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

  function dropOwn(message: string, severity: Diagnostic['severity'] = 'error'): boolean {
    const hasOwn = Object.keys(takeOwn()).length > 0
    if (hasOwn) complain(severity, pending.line, message)
    return hasOwn
  }

  function readCode(block: CodeBlock): void {
    if (!block.closed)
      complain('warning', block.line, `This code fence is never closed. End it with a line of ${block.fence}.`)
    const pairing = open && pairingOf({ query: { ...open.step, doubtful: open.doubtful }, block, gap })
    if (open && !open.step.result && gap.length <= 1 && kindOf(block) !== 'sql')
      open.step.seconds ??= secondsIn(block.text)
    // An unsure block may yet be an input table, so it is also read as one.
    if (open && pairing?.block === 'unsure') open.step.unsure = resultIn(block, open.step.sql, pairing)
    if (open && pairing?.block === 'result') {
      if (dropOwn("This directive stands between a query and its result. Move it above the query's block."))
        open.step.directives = { ...open.step.directives, ...MISTAKEN }
      open.commit()
      open = giveResult(open.step, block, pairing)
      return
    }
    if (open && pairing?.block === 'other' && isMisspeltResponse(block.info))
      complain('warning', block.line, 'This block is not checked. If it is a result, spell its language "response".')
    if (gap.length === 0 && shiftResults(found.steps, previous, block)) return
    if (isStrayResult(found.steps.at(-1), previous, block, gap))
      complain(
        'warning',
        block.line,
        'This is marked as a result, but no query before it gives one, so it is not checked. Add the query.',
      )
    open = undefined
    const kind = kindOf(block)
    const isSql = kind === 'sql'
    const lead = gap.at(-1) ?? ''
    const place = { block, section, boxes: section.boxes, gap, tab, codeBefore: unrunOf(previous) }
    const inputs = kind === 'other' ? inputBoxesIn(block, lead) : []
    const inline = inputs.length ? queryInProse(lead) : undefined
    if (inline) {
      const result = { block, from: 0, to: block.lineCount, text: block.text }
      found.steps.push({ ...place, line: block.line, sql: inline, result, directives: pending.directives })
      pending.directives = {}
      return
    }
    if (!isSql && !inputs.length) section.code.push(block.text)
    for (const sql of isSql ? [] : shellInserts(block.text))
      found.steps.push({ ...place, line: block.textLine, sql, result: undefined, directives: SHELL })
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

    const cuts = stepsOfBlock(block, isSql)
    const { error, ...shared } = own
    const steps = cuts.map(
      ({ line, sql, result, isShell, seconds }, index): FoundStep => ({
        ...place,
        line: block.textLine + line,
        sql,
        result,
        seconds,
        directives: isShell ? SHELL : index === cuts.length - 1 ? own : shared,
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
  function giveResult(step: FoundStep, block: CodeBlock, pairing: PairingRule): typeof open {
    const { sql } = step
    const result = resultIn(block, sql, pairing)
    if (!result) return undefined
    step.result = result
    step.seconds ??= secondsIn(block.text)
    const cut = unansweredFrom(sql, result.text)
    if (cut === undefined) return undefined
    const { setup: _setup, reset: _reset, ...directives } = step.directives
    const restSql = sql.slice(cut).trimStart()
    const line = step.line + sql.slice(0, sql.length - restSql.length).split('\n').length - 1
    const rest = { ...step, line, sql: restSql, directives, result: undefined, seconds: undefined }
    const commit = (): void => {
      step.sql = sql.slice(0, cut)
      found.steps.push(rest)
    }
    return { step: rest, doubtful: false, commit }
  }

  for (const block of blocks) {
    if (block.type === 'code') {
      readCode(block)
      ;[previous, gap] = [block, []]
    } else if (block.type === 'comment') {
      const text = directiveIn(block.text)
      const read = text === undefined ? undefined : addDirective(pending.directives, text)
      if (typeof read === 'string') complain('error', block.line, read)
      if (lacksColon(block.text))
        complain('warning', block.line, 'This comment is no directive. To make it one, put a colon after "chdoc".')
      if (read)
        pending = {
          line: block.line,
          directives: typeof read === 'string' ? { ...pending.directives, ...MISTAKEN } : read,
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
      section.prose.push(block.text)
      for (const [, title, heading] of block.text.matchAll(TAB_TITLE)) tab = title ?? heading ?? ''
    } else {
      if (!found.diagnostics.some(({ line }) => line === pending.line))
        dropOwn("No query follows this directive in its section. Put it just above a query's block.")
      takeOwn()
      let parent = section
      while (parent.parent && parent.depth >= block.depth) parent = parent.parent
      const { depth, text: heading } = block
      const boxes = parent.parent ? parent.boxes : []
      section = { number: found.sections.length, parent, depth, heading, prose: [], code: [], boxes }
      found.sections.push(section)
      tab = ''
      ;[open, previous, gap] = [undefined, undefined, SYNTAX_LABEL.test(block.text) ? [block.text] : []]
    }
  }
  if (!found.diagnostics.some(({ line }) => line === pending.line))
    dropOwn("No query follows this directive. Put it just above a query's block.")
  return found
}

/** Two queries in a row, and then two results in a row: the first result was the first query's, and `block` is the second's. */
function shiftResults(steps: readonly FoundStep[], previous: CodeBlock | undefined, block: CodeBlock): boolean {
  const [first, second] = [steps.at(-2), steps.at(-1)]
  const { pairing } = second?.result ?? {}
  if (!first || !second || !pairing || second.result?.block !== previous || block.info !== previous?.info) return false
  const isWaiting = !first.result && !first.unsure && first.block !== second.block && second.gap.length === 0
  const endsInQuery = givesOutput(splitSql(first.sql).at(-1) ?? 'SET')
  if (!isWaiting || !endsInQuery || first.section !== second.section || !isStrayResult(second, previous, block, []))
    return false
  ;[first.result, second.result] = [second.result, resultIn(block, second.sql, pairing)]
  return true
}
