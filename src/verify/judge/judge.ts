// From what an example did, to its verdict.

import { compare, type Output } from '../../results/compare/compare.ts'
import type { Comparison } from '../../results/compare/comparison.ts'
import { SPELLINGS } from '../../results/compare/values.ts'
import { draw, redraw } from '../../results/draw/redraw.ts'
import { readRecorded } from '../../results/read/recorded.ts'
import type { Plan, PlannedStep } from '../run/plan.ts'
import { adviceOnResult, describeDamage, type Home } from './advice.ts'
import type { Agreement } from './finding.ts'
import { type Evidence, errorText, type Finding, fromFailure } from './finding.ts'
import { judgeErrors } from './thrown.ts'

const SHOWS_TYPES = /\b(?:to(?:Column)?TypeName|byteSize|reinterpret\w*|\w*Hash\d*)\b/

export function judge(step: PlannedStep, evidence: Evidence, { home, update }: Pick<Plan, 'home' | 'update'>): Finding {
  const finding = judgeErrors(step, evidence, home) ?? judgeResult(step, evidence, home, update)
  return evidence.notes.length ? { ...finding, notes: evidence.notes } : finding
}

function judgeResult(
  step: PlannedStep,
  { outputs: given, partial, failures, tainted, guessedTypes }: Evidence,
  home: Home,
  update: boolean,
): Finding {
  const outputs = given.map(({ table, guarantees }) => ({
    table,
    guarantees: {
      ...guarantees,
      order: step.unordered ? 'free' : guarantees.order,
      volatileColumns: step.volatile ? table.names.map(() => true) : guarantees.volatileColumns,
    },
  })) satisfies Output[]
  const { recorded, snapshot } = step
  const thrown = failures.map((failure) => (failure.type === 'error' ? errorText(failure) : ''))
  const hasResult = recorded !== null && readRecorded(recorded).some(({ style }) => style !== 'error')
  if (thrown.length && !hasResult) {
    return {
      verdict: 'match',
      actual: thrown.join('\n'),
      replacements: recorded === null && home !== 'engine' ? [thrown.join('\n')] : [],
    }
  }
  if (partial && compare(recorded ?? '', outputs).verdict === 'wrong') outputs.push(partial)

  const actual = draw(outputs, snapshot ?? recorded ?? '')
  const own = recorded === null ? undefined : compare(recorded, outputs)
  // How much a set-up did before it met a limit depends on the machine, so even a match would be chance.
  const damaged = tainted && fromFailure(tainted.failure, describeDamage(tainted))
  if (damaged && ((damaged.verdict === 'broken' && damaged.fault) || own?.verdict === 'wrong')) return damaged
  if (guessedTypes && own?.verdict === 'wrong' && SHOWS_TYPES.test(step.sql)) {
    const cause = 'its result depends on the types of a table that the page never creates, and a box does not tell them'
    return {
      verdict: 'broken',
      cause,
      failure: 'unknown types',
      actual,
      advice: 'Create the table on the page, or in a setup directive.',
    }
  }
  const isVolatile = outputs.some(
    ({ guarantees }) => guarantees.volatileRows || guarantees.volatileColumns.includes(true),
  )
  // A snapshot of a volatile result would be false by the next run. A page's own block can show one such run.
  const isRecordable =
    own?.verdict !== 'match' && own?.verdict !== 'volatile' && !(isVolatile && home === 'engine') && !tainted
  const replacements = isRecordable && update ? redraw(outputs, recorded ?? '', step.sql) : []
  if (snapshot === undefined)
    return { ...agreementOf(own, home, update ? replacements.length > 0 : isRecordable), actual, replacements }

  const current = compare(snapshot, outputs)
  // Another processor may differ in these, and they are no change of the engine.
  const agrees =
    current.verdict === 'stale'
      ? current.spellings.every((spelling) => spelling === 'digits' || spelling === 'order')
      : current.verdict !== 'wrong'
  if (agrees) return { verdict: 'match', actual, agrees, replacements: isRecordable ? [snapshot] : [] }
  const agreement = agreementOf(current, home, true)
  if ('cause' in agreement) agreement.cause = `against its snapshot, ${agreement.cause}`
  return { ...agreement, actual, agrees, replacements }
}

function agreementOf(comparison: Comparison | undefined, home: Home, isRecordable: boolean): Agreement {
  if (!comparison) return { verdict: 'ran' }
  if (comparison.verdict === 'match') return { verdict: 'match' }
  if (comparison.verdict === 'volatile')
    return { verdict: 'volatile', cause: 'it depends on the clock, chance or the machine' }
  const cause =
    comparison.verdict === 'wrong'
      ? comparison.cause
      : comparison.spellings.map((spelling) => SPELLINGS[spelling]).join('; ')
  return {
    verdict: comparison.verdict,
    cause,
    diff: comparison.diff,
    advice: adviceOnResult(comparison, home, isRecordable),
  }
}
