// Format 1 records were made by a chdoc that found and judged examples differently. They must not fail a project for
// that, so they excuse more than today's do, and one that no longer fits is only a warning. Recording replaces them.

import type { Script, Step } from '../../examples/script.ts'
import { type Diagnostic, plural } from '../../project/diagnostic.ts'
import { ownerOf } from '../../snapshots/format.ts'
import type { Match } from '../../snapshots/match.ts'
import type { Changes, Store, StoredRecord } from '../../snapshots/store.ts'
import type { Finding } from '../judge/finding.ts'
import { nameOf, standsAlone } from './failure.ts'
import { traceInEngine, traceInPage } from './trace.ts'

/** What a run has read, and the version of its engine. */
export interface LedgerSubject {
  scripts: readonly Script[]
  /** The text of each page, by its name in reports. */
  pages: ReadonlyMap<string, { text: string }>
  version: string
}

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

export function openUpgrade(store: Store, changes: Changes, { scripts, pages }: LedgerSubject): Upgrade {
  const hasAny = [...store.snapshots.values(), ...store.known.values()].some(({ format }) => format)
  if (!hasAny) return { enter: () => false, close: () => [] }
  /** An entry is `needed` as it is, `replaced` by a new one in this run, or `outdated` because no example uses it. */
  const fates = new Map<StoredRecord, 'needed' | 'replaced' | 'outdated'>()
  const entered = new Set<Step>()

  function excuseOf({ script, step, finding, match }: Case): StoredRecord | undefined {
    const { known, snapshot, shipped, strays } = match
    if (known?.format) return known
    if (known?.failure === nameOf(finding)) return undefined
    if (snapshot?.format) {
      // A snapshot whose values are simply wrong still fails, because `build` publishes it.
      const isRejudged =
        finding.verdict === 'stale' || standsAlone(finding) || shipped.known?.failure === nameOf(finding)
      return isRejudged ? snapshot : undefined
    }
    if (script.file === null) return traceInEngine(step, strays)
    return traceInPage(step, pages.get(script.file)?.text ?? '', strays, store.known)
  }

  /** An entry that is still true of its example stays. A run that records writes it again, in today's format. */
  function keep(name: keyof Changes, entry: StoredRecord, id: string, mayRewrite: boolean): void {
    if (mayRewrite && !changes[name].has(id)) changes[name].set(id, { ...entry, id, format: undefined })
    fates.set(entry, mayRewrite ? 'replaced' : 'needed')
  }

  return {
    enter(example, { update, accept }) {
      const { step, finding, match, isFailure, isListed, updated } = example
      const { id = '' } = step
      const { known, snapshot } = match
      entered.add(step)
      for (const entry of [known, snapshot]) if (entry?.format) fates.set(entry, updated ? 'replaced' : 'outdated')
      if (updated) return false

      const excuse = isFailure ? excuseOf(example) : undefined
      // The fate of an included page's entry is for that page's own examples to decide.
      if (excuse && excuse !== snapshot && ownerOf(excuse.id) === ownerOf(id))
        fates.set(excuse, accept ? 'replaced' : 'needed')
      if (known?.format && (isListed || isRunElsewhere(finding))) keep('known', known, id, accept)
      if (snapshot?.format && needsSnapshot(finding)) keep('snapshots', snapshot, id, accept || update)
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

function needsSnapshot(finding: Finding): boolean {
  return finding.verdict === 'skipped' ? isRunElsewhere(finding) : !standsAlone(finding)
}

/** A skip that says nothing about the record: a run with `--allow` would check the example. */
function isRunElsewhere(finding: Finding): boolean {
  return finding.verdict === 'skipped' && !finding.blame && (finding.needs === 'network' || finding.needs === 'files')
}
