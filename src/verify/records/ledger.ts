// Holds findings against the snapshots and known failures, and works out what `--update` and `--accept` change there.

import fs from 'node:fs'
import path from 'node:path'
import type { Script, Step } from '../../examples/script.ts'
import type { Need } from '../../project/config.ts'
import type { Diagnostic } from '../../project/diagnostic.ts'
import { groupBy } from '../../project/group.ts'
import { labelOf, type Project } from '../../project/project.ts'
import { commandLine } from '../../report/command.ts'
import { hashOfStep, type Match, matcherOf } from '../../snapshots/match.ts'
import {
  type Changes,
  knownFailuresPath,
  NO_RECORDS,
  readShipped,
  readStore,
  type StoredRecord,
  snapshotPath,
  writeStore,
} from '../../snapshots/store.ts'
import type { ExampleReport } from '../../verdict/report.ts'
import { type Compared, type Finding, isCompared } from '../judge/finding.ts'
import type { PlannedStep } from '../run/plan.ts'
import { isFailure, nameOf, standsAlone, TIMEOUT } from './failure.ts'
import { type LedgerSubject, openUpgrade, type Recording } from './upgrade.ts'

export interface LedgerOptions {
  /** Record real output: in pages in place, and for the engine's examples as snapshots. */
  update?: boolean
  /** Record the remaining failures as known. */
  accept?: boolean
  /** Stale results fail too. */
  strict?: boolean
  /** Also run the examples that are known to time out. */
  slow?: boolean
  /** An example that is skipped for one of these needs fails. They are added to those of the configuration. */
  require?: Need[]
  /** False leaves out the snapshots and known failures that ship with chdoc. The project's own still apply. */
  corrections?: boolean
}

/** What the stored records make of a finding. */
export type Standing = Pick<ExampleReport, 'notes' | 'snapshot' | 'failed' | 'known' | 'corrected' | 'updated'>

export interface Ledger {
  /** What the records say about how to run an example. */
  adjust(step: Step): Partial<PlannedStep>
  /** `rewritten`: `--update` has just written the example's real output into its page. */
  enter(script: Script, step: Step, finding: Finding, rewritten: boolean): Standing
  /** Saves the changes. An entry that `isInRun` accepts, and that no example claimed, is for an example that is gone. */
  close(isInRun: (entry: StoredRecord) => boolean): Diagnostic[]
}

export function openLedger(project: Project, options: LedgerOptions, subject: LedgerSubject): Ledger {
  const required = [...project.config.verify.require, ...(options.require ?? [])]
  const store = readStore(project)
  const isCorrected = options.corrections !== false && subject.scripts.some(({ file }) => file === null)
  const matcher = matcherOf(store, isCorrected ? readShipped(project, subject.version) : NO_RECORDS)
  const matches = new Map(
    [...groupBy(subject.scripts, ({ id }) => id)].flatMap(([id, scripts]) => [
      ...matcher.match(
        id,
        scripts.flatMap(({ steps }) => steps),
      ),
    ]),
  )
  const matchOf = (step: Step): Match => matches.get(step) as Match
  const changes: Changes = { snapshots: new Map(), known: new Map() }
  const upgrade = openUpgrade(store, changes, subject)
  const seen = new Set<string>()
  const diagnostics: Diagnostic[] = []

  /** An interrupted run records nothing: the signal may have killed the engine under an example that is sound. */
  function recording(): Recording {
    const isWhole = !project.signal?.aborted
    return { update: isWhole && Boolean(options.update), accept: isWhole && Boolean(options.accept) }
  }

  /** The page, or if it is gone, the nearest folder above it that is not. */
  function nearestTo(page: string): string {
    return fs.existsSync(path.resolve(project.root, page)) ? page : nearestTo(path.posix.dirname(page))
  }

  /** Removes an entry if this run may, and else reports it. Format 1 entries are left to `upgrade`. */
  function retire(name: keyof Changes, entry: StoredRecord, reason: string, isMended = false): void {
    const [noun, flag] =
      name === 'snapshots' ? (['snapshot', 'update'] as const) : (['known failure', 'accept'] as const)
    const command = commandLine([...(entry.page ? [nearestTo(entry.page)] : []), `--${flag}`])
    const message = `The ${noun} for ${entry.id} is out of date: ${reason}. Run ${command}.`
    if (entry.format) return
    if (isMended || recording()[flag]) changes[name].set(entry.id, undefined)
    else diagnostics.push({ severity: 'error', file: labelOf(project, entry.path), line: entry.line, message })
  }

  /** Brings the snapshot of one of the engine's examples up to date. True if that changes what it is held against. */
  function recordSnapshot(script: Script, step: Step, finding: Finding & Compared): boolean {
    const { id = '' } = step
    const { snapshot, shipped } = matchOf(step)
    // Only a record of the project's own can overrule a shipped one, so it gets a snapshot even of a true result.
    const overruling = finding.agrees ? snapshot?.text : standsAlone(finding) ? (step.recorded ?? undefined) : undefined
    const text = finding.replacements[0] ?? (shipped.snapshot || shipped.known ? overruling : undefined)
    if (text === snapshot?.text || (text === undefined && snapshot === shipped.snapshot)) return false
    const file = snapshotPath(project, script)
    changes.snapshots.set(id, text === undefined ? undefined : { id, hash: hashOfStep(step), text, path: file })
    return text !== undefined || finding.agrees === false
  }

  function enter(script: Script, step: Step, finding: Finding, rewritten: boolean): Standing {
    const { id = '' } = step
    const { update, accept } = recording()
    const match = matchOf(step)
    const { known, snapshot, shipped } = match
    seen.add(id)
    for (const name of ['snapshots', 'known'] as const) {
      const entry = store[name].get(id)
      if (entry && entry.hash !== hashOfStep(step)) retire(name, entry, 'the example was edited', rewritten)
    }

    const updated =
      rewritten || (update && script.file === null && isCompared(finding) && recordSnapshot(script, step, finding))
    const fails = !updated && isFailure(finding, Boolean(options.strict), required)
    const wasNotRun = finding.verdict === 'skipped'
    const isListed = !updated && (known?.failure === nameOf(finding) || (wasNotRun && isSlow(known)))
    const isExcused = upgrade.enter({ script, step, finding, match, isFailure: fails, isListed, updated }, recording())
    // A snapshot that `upgrade` removes takes its failure with it.
    const isMoot = Boolean(snapshot?.format) && standsAlone(finding)

    if (fails && !isListed && accept && !isMoot) {
      const text = ('cause' in finding ? finding.cause : finding.verdict).split('\n')[0] ?? ''
      const entry = { id, hash: hashOfStep(step), failure: nameOf(finding), text, page: script.file ?? undefined }
      changes.known.set(id, { ...entry, path: knownFailuresPath(project) })
    } else if (known && !isListed && !fails && !wasNotRun) {
      if (known !== shipped.known) retire('known', known, 'the example now passes', updated)
      else if (!updated) diagnostics.push({ severity: 'warning', message: passesHere(id) })
    }

    const isKnown = isListed || isExcused || (fails && accept)
    return {
      notes: known && fails && !isKnown ? [`It is a known failure, but as "${known.failure}".`] : [],
      snapshot: snapshot?.text ?? null,
      failed: fails && !isKnown,
      known: isKnown,
      corrected: isCompared(finding) && finding.agrees === true,
      updated,
    }
  }

  /** `--accept` runs a format 1 timeout once more, as chdoc may now see that the example need not be waited for. */
  function isSlow(known: StoredRecord | undefined): boolean {
    return known?.failure === TIMEOUT && !options.slow && !(known.format && options.accept)
  }

  return {
    enter,
    adjust(step) {
      const { snapshot, known } = matchOf(step)
      const skip = { skip: 'it is known to time out (--slow runs it)', needs: 'time' as const }
      return { snapshot: snapshot?.text, ...(isSlow(known) && skip) }
    },
    close(isInRun) {
      // An interrupted run cannot tell an example that is gone from one that it did not reach.
      if (project.signal?.aborted) return []
      for (const name of ['snapshots', 'known'] as const) {
        for (const entry of store[name].values())
          if (!seen.has(entry.id) && isInRun(entry)) retire(name, entry, 'the example is gone')
      }
      const outdated = upgrade.close(isInRun, recording())
      writeStore(project, changes)
      return [...diagnostics, ...outdated]
    },
  }
}

function passesHere(id: string): string {
  return `chdoc ships ${id} as a known failure, and build says so, but it passes in this project. Run chdoc verify --update.`
}
