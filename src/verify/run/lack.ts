// A table is whole, or it lacks something that the page means it to have.
import type { Outcome } from '../../engine/engine.ts'
import type { Need } from '../../project/config.ts'
import type { Blame } from '../../verdict/report.ts'

export type Failure = Exclude<Outcome, { type: 'output' }>

/** Why nothing can be concluded, through no fault of the page. */
export interface Excuse {
  rule: string
  needs: Need
  cause: string
  subject?: string
  blame?: Blame
}

/** It has an `excuse`, or else the `failure` of a statement that is the page's own mistake. */
export type Lack = {
  /** With only its rows missing, a query on it must still run. */
  missing: 'rows' | 'structure'
  /** Filling it met a limit, so what it holds is down to the machine. */
  isSlow?: boolean
} & ({ excuse: Excuse } | { excuse?: undefined; failure: Failure; cause: string; blame: Blame })

export function lackOfRows(rule: string, subject: string, cause: string, blame?: Blame): Lack {
  return { missing: 'rows', excuse: { rule, needs: 'data', subject, cause, blame } }
}

/** The one that says most: missing structure before missing rows, and an excuse before a mistake. */
export function worstOf(lacks: readonly (Lack | undefined)[]): Lack | undefined {
  const rank = (lack: Lack | undefined): number =>
    lack
      ? 1 + Number(Boolean(lack.excuse)) + 2 * Number(Boolean(lack.isSlow)) + 4 * Number(lack.missing === 'structure')
      : 0
  return lacks.reduce((worst, lack) => (rank(lack) > rank(worst) ? lack : worst), undefined)
}

export function asRows(lack: Lack): Lack {
  return { ...lack, missing: 'rows' }
}
