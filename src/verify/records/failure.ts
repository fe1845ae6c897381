// Whether a finding counts as a failure, and the name under which the known failures list it.

import type { Need } from '../../project/config.ts'
import { type Finding, isCompared } from '../judge/finding.ts'

export const TIMEOUT = 'broken timeout'

/** The verdict, with what tells one way of being broken or skipped from another. Users' files hold these names. */
export function nameOf(finding: Finding): string {
  if (finding.verdict === 'broken') return `broken ${finding.failure}`
  return finding.verdict === 'skipped' ? `skipped ${finding.needs}` : finding.verdict
}

export function isFailure(finding: Finding, strict: boolean, required: readonly Need[]): boolean {
  if (finding.verdict === 'skipped') return required.includes(finding.needs)
  if (finding.verdict === 'broken' || finding.verdict === 'wrong') return true
  return finding.agrees === false || (finding.verdict === 'stale' && strict)
}

/** Whether the result in the example's own text is true, so that it needs no snapshot. */
export function standsAlone(finding: Finding): boolean {
  if (!isCompared(finding)) return false
  if (finding.agrees === undefined) return finding.verdict === 'match' || finding.verdict === 'volatile'
  return Boolean(finding.standsAlone)
}
