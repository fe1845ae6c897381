import type { Fault } from '../../engine/engine.ts'
import { faultOf, refusalIn } from '../../engine/errors.ts'
import type { Output } from '../../results/compare/compare.ts'
import type { DiffRow } from '../../results/compare/comparison.ts'
import type { Verdict } from '../../verdict/report.ts'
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

/** What that comes to, before the known failures are asked. */
export interface Finding {
  verdict: Verdict
  cause?: string
  advice?: string
  notes?: string[]
  actual?: string
  diff?: DiffRow[]
  /** The error's name or the fault, which tells one way of being broken from another. */
  failure?: string
  fault?: Fault
  /** The result that `--update` would record. */
  replacement?: string
  /** The same as a box, for a place where plain lines would not read as a result. */
  boxed?: string
  /** With a snapshot: the verdict is against that, and this tells whether the engine still gives it. */
  agrees?: boolean
}

export function skipped(cause: string): Finding {
  return { verdict: 'skipped', cause }
}

export function fromFailure(failure: Damage['failure'], cause: string): Finding {
  if (failure.type === 'fault') return { verdict: 'broken', cause, failure: failure.fault, fault: failure.fault }
  if (failure.type !== 'error' || refusalIn(failure)) return skipped(cause)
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
