import type { Fault, Refusal } from '../../engine/engine.ts'
import { faultOf, refusalIn } from '../../engine/errors.ts'
import type { Need } from '../../project/config.ts'
import type { Output } from '../../results/compare/compare.ts'
import type { DiffRow } from '../../results/compare/comparison.ts'
import type { Blame } from '../../verdict/report.ts'
import type { Damage, Failure } from '../run/damage.ts'

/** What an example did. */
export interface Evidence {
  outputs: Output[]
  /** The rows that came before an error. */
  partial?: Output
  failures: Failure[]
  notes: string[]
  /** It read a table built from a box, which shows no types. */
  guessedTypes?: boolean
  /** What kept it from running. */
  damage?: Damage
  /** It ran, on a table whose set-up had failed. */
  tainted?: Damage
  /** The latest set-up that failed, whatever it was for. */
  lastDamage?: Damage
}

/** An example that was not run, or from which nothing can be concluded. */
interface Skipped {
  verdict: 'skipped'
  needs: Need
  cause: string
}

/** An example that threw, met a limit, or did not throw as it should. */
interface Broken {
  verdict: 'broken'
  cause: string
  /** The error's name or the fault, which tells one way of being broken from another. */
  failure: string
  fault?: Fault
  advice?: string
  actual?: string
}

/** How the engine's output stands to a recorded result. */
export type Agreement =
  | { verdict: 'match' | 'ran' }
  | { verdict: 'volatile'; cause: string }
  | { verdict: 'stale' | 'wrong'; cause: string; advice: string; diff: DiffRow[] }

/** An example that gave output. */
export type Compared = Agreement & {
  actual: string
  /** The texts that `--update` could record, the best first. Empty where it would record nothing. */
  replacements: string[]
  /** Whether the engine still gives the example's snapshot, if it has one. The verdict is then against that. */
  agrees?: boolean
}

/** The verdict on one example, with its evidence. Whether it fails the run is for the ledger to say. */
export type Finding = (Skipped | Broken | Compared) & {
  notes?: string[]
  rule?: string
  subject?: string
  blame?: Blame
}

export function isCompared(finding: Finding): finding is Finding & Compared {
  return finding.verdict !== 'skipped' && finding.verdict !== 'broken'
}

export function skipped(cause: string, needs: Need = 'directive'): Skipped {
  return { verdict: 'skipped', cause, needs }
}

export function fromFailure(failure: Damage['failure'], cause: string): Skipped | Broken {
  if (failure.type === 'fault') return { verdict: 'broken', cause, failure: failure.fault, fault: failure.fault }
  if (failure.type === 'skipped') return skipped(cause)
  if (failure.type === 'refused') return skipped(cause, needOf(failure))
  const refusal = refusalIn(failure)
  if (refusal) return skipped(cause, needOf(refusal))
  const fault = faultOf(failure.code)
  return {
    verdict: 'broken',
    cause,
    failure: fault ?? (failure.name || `code ${failure.code}`),
    fault,
    actual: errorText(failure),
  }
}

export function errorText({ code, message }: { code: number; message: string }): string {
  return `Code: ${code}. DB::Exception: ${message}`
}

function needOf({ needs: [access] }: Refusal): Need {
  return access === 'network' || access === 'files' || access === 'cluster' ? access : 'configuration'
}
