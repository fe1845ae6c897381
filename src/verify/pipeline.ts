// One run of `verify`, as a list of its stages.

import type { Identity } from '../engine/engine.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import type { Report } from '../verdict/report.ts'
import { checkSettings } from './check-settings.ts'
import { collect } from './collect.ts'
import { dropUnpaired } from './judge/unsure.ts'
import type { Run, VerifyOptions } from './options.ts'
import { openLedger } from './records/ledger.ts'
import { NO_REWRITE, rewritePages } from './records/rewrite.ts'
import { runAll } from './run/all.ts'
import { planJobs } from './run/plan.ts'
import { selectExamples } from './select.ts'
import { enterAll, reportOf } from './sum-up.ts'

export async function verifyOnce(run: Run, options: VerifyOptions): Promise<Report> {
  const identity = identify(run)
  const collected = await collect(run, options)
  const selection = selectExamples(collected, options)
  const { version, warnings } = await identity
  await checkSettings(run)
  const ledger = openLedger(run.project, options, { ...collected, version })
  const planned = planJobs(run.project, selection, ledger, { ...options, version, partials: collected.partials })
  const { findings, ...work } = await runAll(run, planned.jobs, options.onProgress)
  run.cache.save()
  if (!options.partial) run.project.signal?.throwIfAborted()
  const doubts = dropUnpaired(planned.jobs, findings)
  const rewrite = options.update && !run.project.signal?.aborted ? rewritePages(collected, findings) : NO_REWRITE
  const examples = enterAll(ledger, planned.jobs, findings, rewrite.steps)
  const outdated = ledger.close(selection.covers)
  return reportOf({ engine: version, examples, ...work }, [
    ...warnings.map((message): Diagnostic => ({ severity: 'warning', message })),
    ...collected.diagnostics,
    ...planned.diagnostics,
    ...selection.diagnostics,
    ...doubts,
    ...rewrite.diagnostics,
    ...outdated,
  ])
}

/** Asked first, so that the engine starts while the pages are being read. */
function identify({ engine, cache }: Run): Promise<Identity> {
  const known = cache.get<Identity>('@identity', null)
  const identity = known ? Promise.resolve(known) : engine.identify()
  if (!known)
    identity.then(
      (value) => cache.set('@identity', null, value),
      () => {},
    )
  return identity
}
