// From what an example did, to its verdict.

import { compare, type Output } from '../../results/compare/compare.ts'
import { type Comparison, isVolatile } from '../../results/compare/comparison.ts'
import { hasRows } from '../../results/compare/sections.ts'
import { SPELLINGS } from '../../results/compare/values.ts'
import { draw } from '../../results/draw/draw.ts'
import { type Mended, mend } from '../../results/mend/index.ts'
import { readRecorded } from '../../results/read/recorded.ts'
import { givesOutput, type Statement } from '../../sql/statement.ts'
import type { Token } from '../../sql/tokens.ts'
import { worstOf } from '../run/lack.ts'
import type { Plan, PlannedStep } from '../run/plan.ts'
import { adviceOnResult, adviceOnZone } from './advice.ts'
import { cloudExcuse, dialectExcuse, GUESSED_TYPES, ownSettingExcuse } from './excuses.ts'
import { type Agreement, type Compared, type Evidence, errorText, type Finding, fromLack, skipped } from './finding.ts'
import { hasRacingRows, holdOf, holdOfMended } from './holds.ts'
import { judgeErrors } from './thrown.ts'

/** Functions whose value tells the type of their argument, or how wide it is. */
const SHOWS_TYPES =
  /\b(?:to(?:Column)?TypeName|byteSize|reinterpret\w*|\w*Hash\d*|bit(?:Not|Shift|Rotate|Count)\w*|hex|bin)\s*\(|\bFORMAT\s+(?:Hash|Native|RowBinary)/
const NO_ROWS = { rule: 'no-rows', needs: 'data', cause: 'it gives no rows here, so nothing can be compared' } as const

export function judge(step: PlannedStep, evidence: Evidence, plan: Plan): Finding {
  const finding = judgeErrors(step, evidence, plan.home) ?? judgeResult(step, evidence, plan)
  return { rule: evidence.rule, ...finding, ...(evidence.notes.length && { notes: evidence.notes }) }
}

function judgeResult(step: PlannedStep, evidence: Evidence, plan: Plan): Finding {
  const { recorded } = step
  const shown = evidence.ran.filter(({ item }) => !isUnshownCaption(item.statement, step, evidence))
  const outputs = shown.flatMap(({ output, failure }) => (output && !failure ? asDirected(output, step) : []))
  const thrown = evidence.ran.flatMap(({ failure }) => (failure?.type === 'error' ? errorText(failure) : []))
  const showsRows = recorded !== null && readRecorded(recorded).some(({ style }) => style !== 'error')
  if (thrown.length && !showsRows && (recorded === null || !outputs.some(hasRows))) {
    const isUpdatable = recorded === null && plan.home !== 'engine' && !holdOf({ step, evidence, outputs })
    return {
      verdict: 'match',
      actual: thrown.join('\n'),
      isUpdatable,
      replacements: isUpdatable ? [thrown.join('\n')] : [],
    }
  }
  const partial = evidence.ran.findLast(({ failure }) => failure)?.output
  if (partial && compare(recorded ?? '', outputs).verdict === 'wrong') outputs.push(partial)
  const own = recorded === null ? undefined : compare(recorded, outputs)
  return inconclusive(step, evidence, outputs, own, plan) ?? compared(step, evidence, outputs, own, plan)
}

/** `SELECT 'second try'` between other queries only labels their output, and the block may leave it out. */
function isUnshownCaption({ tokens }: Statement, { recorded }: PlannedStep, { ran }: Evidence): boolean {
  const isCaption = ([verb, text, more]: Token[]): boolean => verb?.key === 'SELECT' && text?.type === 'string' && !more
  const hasOthers = ran.some(({ output, item }) => output && !isCaption(item.statement.tokens))
  return (
    isCaption(tokens) &&
    hasOthers &&
    /[┌┏]/.test(recorded ?? '') &&
    !recorded?.includes(tokens[1]?.value ?? '') &&
    readRecorded(recorded ?? '').length < ran.filter(({ output }) => output).length
  )
}

function asDirected({ table, guarantees }: Output, { unordered, volatile }: PlannedStep): Output {
  const free = volatile && { volatileColumns: table.names.map(() => true), volatileItems: undefined }
  return { table, guarantees: { ...guarantees, ...(unordered && { order: 'free' as const }), ...free } }
}

/** Where the state before the query was not the reader's, only a result that agrees all the same proves anything. */
function inconclusive(
  step: PlannedStep,
  evidence: Evidence,
  outputs: Output[],
  own: Comparison | undefined,
  plan: Plan,
): Finding | undefined {
  const lack = worstOf(evidence.ran.map((ran) => (givesOutput(ran.item.sql) ? ran.lack : undefined)))
  // How much a set-up did before it met a limit depends on the machine, so even a match would be chance.
  if (lack?.isSlow) return fromLack(lack)
  if (own?.verdict === 'match' || own?.verdict === 'stale') return undefined
  const isWrong = own?.verdict === 'wrong'
  const dialect = dialectExcuse(step)
  if (dialect && own?.verdict !== 'volatile') return skipped(dialect)
  if (lack && (lack.excuse || isWrong) && !(lack.excuse && lack.missing === 'rows' && hasOtherColumns(own)))
    return fromLack(lack)
  const unset = isWrong && (evidence.failedSet?.excuse ?? ownSettingExcuse(step, plan) ?? cloudExcuse(step))
  if (unset) return skipped(unset)
  if (isWrong && evidence.guessed === 'types' && SHOWS_TYPES.test(step.sql)) return skipped(GUESSED_TYPES)
  const isEmpty = (output: Output): boolean => output.guarantees.volatileRows && !hasRows(output)
  return own?.verdict === 'volatile' && outputs.some(isEmpty) ? skipped(NO_ROWS) : undefined
}

/** No rows could mend a box that has another number of columns than its query. */
function hasOtherColumns(comparison: Comparison | undefined): boolean {
  const [names] = comparison?.verdict === 'wrong' ? comparison.diff : []
  return names?.type === 'names' && (names.recorded?.length ?? 0) > (names.actual?.length ?? 0)
}

function compared(
  step: PlannedStep,
  evidence: Evidence,
  outputs: Output[],
  own: Comparison | undefined,
  plan: Plan,
): Finding {
  const { recorded, snapshot } = step
  const actual = draw(outputs, snapshot ?? recorded ?? '')
  if (evidence.zone && own?.verdict !== 'wrong') {
    const cause = `it was recorded in another time zone than UTC, such as ${evidence.zone}`
    const advice = adviceOnZone(evidence.zone, plan.home)
    return {
      verdict: 'stale',
      cause,
      advice,
      diff: [],
      actual,
      isUpdatable: false,
      replacements: [],
      subject: evidence.zone,
    }
  }
  const isTrue = own?.verdict === 'match' || own?.verdict === 'volatile'
  // A snapshot of a volatile result would be false by the next run. A page's own block can show one such run.
  const isFleeting = plan.home === 'engine' && outputs.some(({ guarantees }) => isVolatile(guarantees))
  let hold = isTrue ? undefined : isFleeting ? 'its output is volatile' : holdOf({ step, evidence, outputs, own })
  const mended =
    (plan.update || (own?.verdict === 'wrong' && snapshot === undefined)) && !isTrue && !hold
      ? mendedFor(step, hasRacingRows({ step, evidence, outputs }) ? outputs.map(inRecordedOrder) : outputs, plan)
      : undefined
  hold ??= mended && (mended.reason ?? holdOfMended(step, outputs, mended.replacements[0]))
  const common = {
    actual,
    isUpdatable: !isTrue && !hold,
    replacements: (plan.update && !hold && mended?.replacements) || [],
  }
  const failedSet = own?.verdict === 'wrong' && !evidence.failedSet?.excuse ? evidence.failedSet : undefined
  if (snapshot === undefined) {
    const agreement = agreementOf(own, plan, hold)
    if (!failedSet || failedSet.excuse || !('cause' in agreement)) return { ...agreement, ...common }
    return {
      ...agreement,
      ...common,
      cause: `${agreement.cause}\nBefore it, ${failedSet.cause}`,
      blame: failedSet.blame,
    }
  }
  return againstSnapshot(snapshot, outputs, { ...common, standsAlone: isTrue }, plan)
}

/** A snapshot leaves the engine's text as it is, so a structured example that cannot be mended well is drawn anew. */
function mendedFor({ recorded, sql, context }: PlannedStep, outputs: Output[], { home }: Plan): Mended {
  const mended = mend(outputs, recorded ?? '', sql)
  const isCrooked = /^[┌┏].*\n\s+[│┃]/.test(recorded ?? '')
  return home === 'engine' && !context && (mended.reason || isCrooked) ? mend(outputs, '', sql) : mended
}

function inRecordedOrder({ table, guarantees }: Output): Output {
  return { table, guarantees: guarantees.order === 'unspecified' ? { ...guarantees, order: 'free' } : guarantees }
}

function againstSnapshot(snapshot: string, outputs: Output[], common: Omit<Compared, 'verdict'>, plan: Plan): Finding {
  const current = compare(snapshot, outputs)
  // Another processor may differ in these, and they are no change of the engine.
  const agrees =
    current.verdict === 'stale'
      ? current.spellings.every((spelling) => spelling === 'digits' || spelling === 'order')
      : current.verdict !== 'wrong'
  if (agrees)
    return {
      ...common,
      verdict: 'match',
      agrees,
      replacements: common.standsAlone ? [] : [snapshot],
      isUpdatable: false,
    }
  const agreement = agreementOf(current, plan, undefined)
  if ('cause' in agreement) agreement.cause = `against its snapshot, ${agreement.cause}`
  return { ...common, ...agreement, agrees, isUpdatable: true }
}

function agreementOf(comparison: Comparison | undefined, { home }: Plan, hold: string | undefined): Agreement {
  if (!comparison) return { verdict: 'ran' }
  if (comparison.verdict === 'match') return { verdict: 'match' }
  if (comparison.verdict === 'volatile')
    return { verdict: 'volatile', cause: 'it depends on the clock, chance or the machine' }
  const { verdict, diff } = comparison
  const advice = adviceOnResult(comparison, home, hold)
  if (verdict === 'wrong') return { verdict, diff, advice, cause: comparison.cause, onlyOrder: comparison.onlyOrder }
  return { verdict, diff, advice, cause: comparison.spellings.map((spelling) => SPELLINGS[spelling]).join('; ') }
}
