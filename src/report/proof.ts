// How much of the documentation a run proved, and what keeps it from proving the rest.
import type { Need } from '../project/config.ts'
import { groupBy } from '../project/group.ts'
import type { ExampleReport } from '../verdict/report.ts'
import { NEEDS } from './causes.ts'
import { numberOf } from './text.ts'

export const PROOFS = ['proved', 'unproved', 'skipped', 'known', 'failed'] as const

/** `unproved`: it ran, but its result is volatile or not shown. */
export type Proof = (typeof PROOFS)[number]

export function proofOf({ failed, known, updated, verdict }: ExampleReport): Proof {
  if (failed) return 'failed'
  if (verdict === 'skipped') return 'skipped'
  if (known) return 'known'
  return updated || verdict === 'match' || verdict === 'stale' ? 'proved' : 'unproved'
}

/** Rounded down, so that 100% means all. */
export function percentProved(examples: readonly ExampleReport[]): string {
  const proved = examples.filter((example) => proofOf(example) === 'proved').length
  return `${Math.floor((proved * 100) / (examples.length || 1))}%`
}

/** What the skipped examples lack, the most common first. */
export function needsOf(examples: readonly ExampleReport[]): { need: Need; count: number; text: string }[] {
  const skipped = examples.filter((example) => proofOf(example) === 'skipped')
  return [...groupBy(skipped, ({ needs }) => needs ?? 'directive')]
    .map(([need, { length: count }]) => ({
      need,
      count,
      text: `${numberOf(count)} ${count === 1 ? 'needs' : 'need'} ${NEEDS[need].what}`,
    }))
    .sort((a, b) => b.count - a.count)
}

/** Such as "Proved: 61 of 80 (76%). Skipped: 9 need data, 2 need the network." */
export function shareText(examples: readonly ExampleReport[]): string {
  if (examples.length === 0) return ''
  const proved = examples.filter((example) => proofOf(example) === 'proved').length
  const needs = needsOf(examples).map(({ text }) => text)
  const share = `Proved: ${numberOf(proved)} of ${numberOf(examples.length)} (${percentProved(examples)}).`
  return needs.length ? `${share} Of the rest, ${needs.join(', ')}.` : share
}
