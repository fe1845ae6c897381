import type { Fault } from '../../engine/engine.ts'
import { faultOf, refusalIn } from '../../engine/errors.ts'
import type { Need } from '../../project/config.ts'
import type { Output } from '../../results/compare/compare.ts'
import type { DiffRow } from '../../results/compare/comparison.ts'
import type { Blame } from '../../verdict/report.ts'
import type { Excuse, Failure, Lack } from '../run/lack.ts'
import type { Missing } from '../run/missing.ts'
import type { StepStatement } from '../run/survey.ts'

/** What one statement did. With an `excuse` and no `failure`, it was not run. */
export interface Ran {
  item: StepStatement
  /** Where it failed, the rows that came before the error. */
  output?: Output
  failure?: Failure
  excuse?: Excuse
  /** What the tables that it uses lacked, and the one that was not there at all. */
  lack?: Lack
  missing?: Missing
  /** How many values the page had set by then. */
  mark: number
  /** The other reader's settings, where it ran only with those. */
  needed?: Record<string, string>
}

/** What an example did. */
export interface Evidence {
  ran: Ran[]
  notes: string[]
  /** What chdoc could not do on its behalf, so that it did not run. */
  obstacle?: { label: string; failure: Failure }
  /** What a box had to tell about a table that it read. */
  guessed?: 'rows' | 'types'
  /** A SET that was meant for it, and had no effect. */
  failedSet?: Lack
  /** The second opinion that this evidence is from, and its time zone. */
  rule?: string
  zone?: string
  /** What gave another reader another output. */
  dependsOn?: string
  /** It reads a table that was filled in several parts, which a reader's threads may deliver in any order. */
  hasRacingRows?: boolean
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
  /** It documents an error, and did not throw that one. */
  isAboutError?: boolean
  advice?: string
  actual?: string
}

/** How the engine's output stands to a recorded result. */
export type Agreement =
  | { verdict: 'match' | 'ran' }
  | { verdict: 'volatile'; cause: string }
  | { verdict: 'stale' | 'wrong'; cause: string; advice: string; diff: DiffRow[]; onlyOrder?: boolean }

/** An example that gave output. */
export type Compared = Agreement & {
  actual: string
  /** Whether `--update` may record its output, as far as is known without trying. */
  isUpdatable: boolean
  /** In a run with `--update`: the texts that it could record, the best first. */
  replacements: string[]
  /** Whether the engine still gives the example's snapshot, if it has one. The verdict is then against that. */
  agrees?: boolean
  /** It has a snapshot, but the result in its own text is true. */
  standsAlone?: boolean
}

/** The verdict on one example, with its evidence. Whether it fails the run is for the ledger to say. */
export type Finding = (Skipped | Broken | Compared) & {
  notes?: string[]
  rule?: string
  subject?: string
  blame?: Blame
  /** The verdict depends on the clock, so the cache must not replay it. */
  isForToday?: boolean
}

export function isCompared(finding: Finding): finding is Finding & Compared {
  return finding.verdict !== 'skipped' && finding.verdict !== 'broken'
}

export function skipped(excuse: Excuse): Finding {
  return { verdict: 'skipped', ...excuse }
}

export function broken(failure: Failure, cause: string): Broken {
  if (failure.type === 'fault') return { verdict: 'broken', cause, failure: failure.fault, fault: failure.fault }
  if (failure.type === 'refused') return { verdict: 'broken', cause, failure: 'refused' }
  const fault = faultOf(failure.code)
  const name = fault ?? (failure.name || `code ${failure.code}`)
  return { verdict: 'broken', cause, failure: name, fault, actual: errorText(failure) }
}

/** The verdict on an example that cannot be judged, because a table that it reads is not whole. */
export function fromLack(lack: Lack): Finding {
  return lack.excuse ? skipped(lack.excuse) : { ...broken(lack.failure, lack.cause), blame: lack.blame }
}

export function refusalOf(failure: Failure): (Failure & { type: 'refused' }) | undefined {
  return failure.type === 'error' ? refusalIn(failure) : failure.type === 'refused' ? failure : undefined
}

export function errorText({ code, message }: { code: number; message: string }): string {
  return `Code: ${code}. DB::Exception: ${message}`
}
