// Format 1 records were made by a chdoc that found and judged examples differently. They must not fail a project for
// that, so they excuse more than today's do, and one that no longer fits is only a warning. Recording replaces them.

import type { Script, Step } from '../../examples/script.ts'
import { type Diagnostic, plural } from '../../project/diagnostic.ts'
import { ownerOf } from '../../snapshots/format.ts'
import type { Match } from '../../snapshots/match.ts'
import type { Changes, Store, StoredRecord } from '../../snapshots/store.ts'
import type { Collected } from '../collect.ts'
import type { Finding } from '../judge/finding.ts'
import { nameOf, standsAlone } from './failure.ts'
import { traceInEngine, traceInPage } from './trace.ts'

/** What this run may record. */
export interface Recording {
  update: boolean
  accept: boolean
}

/** One example, as the ledger has it. */
export interface Case {
  script: Script
  step: Step
  finding: Finding
  match: Match
  isFailure: boolean
  /** Its known failure names just this failure. */
  isListed: boolean
  /** `--update` recorded its output in this run. */
  updated: boolean
}

export interface Upgrade {
  /** Notes which format 1 entries the example still needs. True if one of them excuses its failure. */
  enter(example: Case, recording: Recording): boolean
  /** Removes the entries that are outdated or were replaced, or warns of those that this run may not remove. */
  close(isInRun: (entry: StoredRecord) => boolean, recording: Recording): Diagnostic[]
}

export function openUpgrade(
  store: Store,
  changes: Changes,
  { scripts, pages }: Pick<Collected, 'scripts' | 'pages'>,
): Upgrade {
  const hasAny = [...store.snapshots.values(), ...store.known.values()].some(({ format }) => format)
  if (!hasAny) return { enter: () => false, close: () => [] }
  const fates = new Map<StoredRecord, 'needed' | 'replaced' | 'outdated'>()
  const entered = new Set<Step>()

  function excuseOf({
    script,
    step,
    finding,
    match: { known, snapshot, shipped, strays },
  }: Case): StoredRecord | undefined {
    if (known?.format) return known
    if (known?.failure === nameOf(finding)) return undefined
    // A snapshot that is plainly wrong still fails: `build` publishes it.
    const isOurDoing = finding.verdict === 'stale' || standsAlone(finding) || shipped.known?.failure === nameOf(finding)
    if (snapshot?.format) return isOurDoing ? snapshot : undefined
    if (script.file === null) return traceInEngine(step, strays)
    return traceInPage(step, pages.get(script.file)?.text ?? '', strays, store.known)
  }

  return {
    enter(example, { update, accept }) {
      const { step, finding, match, isFailure, isListed, updated } = example
      const { id = '' } = step
      const { known, snapshot } = match
      entered.add(step)
      const excuse = isFailure ? excuseOf(example) : undefined
      // An entry of another page, which imports led to, is left to that page's own examples.
      if (excuse && ownerOf(excuse.id) === ownerOf(id)) fates.set(excuse, accept ? 'replaced' : 'needed')

      for (const [name, entry, fits, mayRewrite] of [
        ['known', known, isListed || isRunElsewhere(finding), accept],
        [
          'snapshots',
          snapshot,
          !standsAlone(finding) && (finding.verdict !== 'skipped' || isRunElsewhere(finding)),
          accept || update,
        ],
      ] as const) {
        if (!entry?.format) continue
        if (updated) fates.set(entry, 'replaced')
        else if (fits && mayRewrite) {
          if (!changes[name].has(id)) changes[name].set(id, { ...entry, id, format: undefined })
          fates.set(entry, 'replaced')
        } else if (fits) fates.set(entry, 'needed')
        else if (entry !== excuse || name === 'snapshots') fates.set(entry, 'outdated')
      }
      return excuse !== undefined
    },

    close(isInRun, { update, accept }) {
      // Where `--only` left out a part of a page, a stray entry may be for that part.
      const partial = new Set(
        scripts.filter(({ steps }) => steps.some((step) => step.id && !entered.has(step))).map(({ id }) => id),
      )
      const isStray = (entry: StoredRecord): boolean => isInRun(entry) && !partial.has(ownerOf(entry.id))
      const outdated: StoredRecord[] = []
      for (const name of ['snapshots', 'known'] as const) {
        for (const entry of [...store[name].values()].filter(({ format }) => format)) {
          const fate = fates.get(entry) ?? (isStray(entry) ? 'outdated' : 'needed')
          if (fate === 'outdated' && !accept && !(update && name === 'snapshots')) outdated.push(entry)
          else if (fate !== 'needed' && !changes[name].has(entry.id)) changes[name].set(entry.id, undefined)
        }
      }
      if (outdated.length === 0) return []
      const message = `snapshots/ has ${plural(outdated.length, 'record')} of an earlier chdoc that no example needs any more, such as the one for ${outdated[0]?.id}. Run chdoc verify with --accept to tidy up.`
      return [{ severity: 'warning', message }]
    },
  }
}

/** A skip that says nothing about the record: a run with `--allow` would check the example. */
function isRunElsewhere(finding: Finding): boolean {
  return finding.verdict === 'skipped' && !finding.blame && (finding.needs === 'network' || finding.needs === 'files')
}
