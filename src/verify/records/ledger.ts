// Holds findings against the snapshots and known failures, and works out what `--update` and `--accept` change there.

import { fingerprintOf, type Script, type Step } from '../../examples/script.ts'
import type { Need } from '../../project/config.ts'
import type { Diagnostic } from '../../project/diagnostic.ts'
import { labelOf, type Project } from '../../project/project.ts'
import { remembering } from '../../project/remember.ts'
import {
  type Changes,
  knownFailuresPath,
  readStore,
  type StoredRecord,
  snapshotPath,
  writeStore,
} from '../../snapshots/store.ts'
import type { ExampleReport } from '../../verdict/report.ts'
import type { Collected } from '../collect.ts'
import type { Finding } from '../judge/finding.ts'
import { isCompared } from '../judge/finding.ts'
import type { PlannedStep } from '../run/plan.ts'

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

/** What a run is about. */
export interface LedgerSubject extends Pick<Collected, 'scripts' | 'pages'> {
  /** The engine's version. */
  version: string
}

/** What the stored records make of a finding. */
export type Standing = Pick<ExampleReport, 'notes' | 'snapshot' | 'failed' | 'known' | 'corrected' | 'updated'>

export interface Ledger {
  /** What the records say about how to run an example. */
  adjust(step: Step): Partial<PlannedStep>
  /** `rewritten`: its page now holds the real output. */
  enter(script: Script, step: Step, finding: Finding, rewritten: boolean): Standing
  /** Saves the changes. An entry that `isOwn` accepts, and that no example claimed, is for one that is gone. */
  close(isOwn: (entry: StoredRecord) => boolean): Diagnostic[]
}

const rememberHash = remembering<string>()
const TIMEOUT = 'broken timeout'

export function openLedger(project: Project, options: LedgerOptions, _subject?: LedgerSubject): Ledger {
  const { update, accept, strict, slow } = options
  const required = new Set([...project.config.verify.require, ...(options.require ?? [])])
  const store = readStore(project)
  const changes: Changes = { snapshots: new Map(), known: new Map() }
  const seen = new Set<string>()
  const diagnostics: Diagnostic[] = []

  function entriesOf(step: Step): { hash: string; snapshot?: StoredRecord; known?: StoredRecord } {
    const hash = rememberHash(step, '', () => fingerprintOf(step))
    const [snapshot, known] = [store.snapshots, store.known]
      .map((entries) => entries.get(step.id ?? ''))
      .map((entry) => (entry?.hash === hash ? entry : undefined))
    return { hash, snapshot, known }
  }

  /** Removes an entry if this run may, and else reports it. */
  function retire(
    name: keyof Changes,
    entry: StoredRecord,
    reason: string,
    isAllowed = name === 'snapshots' ? update : accept,
  ): void {
    const [noun, flag] = name === 'snapshots' ? ['snapshot', '--update'] : ['known failure', '--accept']
    const message = `The ${noun} for ${entry.id} is out of date: ${reason}. Run chdoc verify ${flag}.`
    if (isAllowed) changes[name].set(entry.id, undefined)
    else diagnostics.push({ severity: 'error', file: labelOf(project, entry.path), line: entry.line, message })
  }

  function enter(script: Script, step: Step, finding: Finding, rewritten: boolean): Standing {
    const { id = '' } = step
    const { verdict } = finding
    const { replacements: [replacement] = [], agrees } = isCompared(finding) ? finding : {}
    const cause = 'cause' in finding ? finding.cause : null
    const { hash, snapshot, known } = entriesOf(step)
    seen.add(id)
    for (const name of ['snapshots', 'known'] as const) {
      const entry = store[name].get(id)
      if (entry && entry.hash !== hash) retire(name, entry, 'the example was edited', rewritten || undefined)
    }

    const isRecorded = Boolean(update) && script.file === null && isCompared(finding) && replacement !== snapshot?.text
    if (isRecorded)
      changes.snapshots.set(
        id,
        replacement === undefined ? undefined : { id, hash, text: replacement, path: snapshotPath(project, script) },
      )
    const updated = rewritten || (isRecorded && (replacement !== undefined || agrees === false))

    const isFailure =
      !updated &&
      (verdict === 'wrong' ||
        verdict === 'broken' ||
        agrees === false ||
        (verdict === 'stale' && Boolean(strict)) ||
        (finding.verdict === 'skipped' && required.has(finding.needs)))
    const failure =
      finding.verdict === 'broken'
        ? `broken ${finding.failure}`
        : finding.verdict === 'skipped'
          ? `skipped ${finding.needs}`
          : verdict
    const wasNotRun = verdict === 'skipped'
    const isKnown =
      !updated && known !== undefined && (known.failure === failure || (wasNotRun && known.failure === TIMEOUT))
    if (isFailure && !isKnown && accept) {
      const text = (cause ?? verdict).split('\n')[0] ?? ''
      changes.known.set(id, {
        id,
        hash,
        failure,
        text,
        page: script.file ?? undefined,
        path: knownFailuresPath(project),
      })
    } else if (known && !isKnown && !isFailure && !wasNotRun)
      retire('known', known, 'the example now passes', updated || undefined)

    const changedFrom =
      known && isFailure && !isKnown && !accept ? [`It is a known failure, but as "${known.failure}".`] : []
    return {
      notes: changedFrom,
      snapshot: snapshot?.text ?? null,
      failed: isFailure && !isKnown && !accept,
      known: isKnown || (isFailure && Boolean(accept)),
      corrected: agrees === true,
      updated,
    }
  }

  return {
    enter,
    adjust(step) {
      const { snapshot, known } = entriesOf(step)
      const isSlow = known?.failure === TIMEOUT && !slow
      return {
        snapshot: snapshot?.text,
        ...(isSlow && { skip: 'it is known to time out (--slow runs it)', needs: 'time' as const }),
      }
    },
    close(isOwn) {
      for (const name of ['snapshots', 'known'] as const) {
        for (const entry of store[name].values())
          if (!seen.has(entry.id) && isOwn(entry)) retire(name, entry, 'the example is gone')
      }
      writeStore(project, changes)
      return diagnostics
    },
  }
}
