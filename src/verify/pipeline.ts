import type { Engine, Identity } from '../engine/engine.ts'
import type { Script, Step } from '../examples/script.ts'
import type { Permission } from '../project/config.ts'
import { type Diagnostic, ExitCode, exitCodeOf } from '../project/diagnostic.ts'
import type { Project, ProjectOptions } from '../project/project.ts'
import { type Report, type Summary, VERDICTS } from '../verdict/report.ts'
import { collectPaths, collectProject } from './collect.ts'
import type { Finding } from './judge/finding.ts'
import { type LedgerOptions, openLedger } from './records/ledger.ts'
import { rewritePages } from './records/rewrite.ts'
import type { Cache } from './run/cache.ts'
import { createPlanner, type Plan } from './run/plan.ts'
import { runPlan } from './run/run.ts'
import { idMatcher, nothingSelected, parseShard, shardMatcher } from './select.ts'

export interface VerifyOptions extends ProjectOptions, LedgerOptions {
  /** Files and folders. Without any: the engine's examples and `content/`. */
  paths?: string[]
  /** Globs of ids. */
  only?: string[]
  /** `I/N`. */
  shard?: string
  /** False neither reads nor writes the cache. True caches a server's results too. */
  cache?: boolean
  /** Added to those of the configuration. */
  allow?: Permission[]
  dedicated?: boolean
  /** Seconds that one statement may take. */
  timeout?: number
  onProgress?(done: number, total: number): void
}

export interface Run {
  project: Project
  engine: Engine
  cache: Cache
}

export async function verifyOnce(run: Run, options: VerifyOptions): Promise<Report> {
  const { project, engine, cache } = run
  const { paths = [], only = [] } = options
  const shard = options.shard === undefined ? undefined : parseShard(options.shard)
  const ledger = openLedger(project, options)
  const identity = identify(run)
  const collected = await (paths.length ? collectPaths(project, paths) : collectProject(project, engine, cache, only))
  const isNamed = idMatcher(only)
  const isOurs = shard ? shardMatcher(collected.scripts, isNamed, shard) : () => true

  const planner = createPlanner(project, options.update ?? false)
  const jobs = collected.scripts
    .filter(({ id }) => isOurs(id))
    .map((script) => ({
      script,
      plan: planner.plan(script, (step) => (isNamed(step.id ?? '') ? ledger.adjust(step) : undefined)),
    }))
  const { findings, cached } = await runAll(run, jobs, options.onProgress)
  const { version, warnings } = await identity
  project.signal?.throwIfAborted()
  cache.save()

  const diagnostics: Diagnostic[] = [
    ...warnings.map((message): Diagnostic => ({ severity: 'warning', message })),
    ...collected.diagnostics,
    ...planner.diagnostics,
    ...nothingSelected(collected, only, isNamed),
  ]
  const rewritten = options.update ? rewritePages(collected, findings, diagnostics) : new Set()
  const examples = jobs.flatMap(({ script }) =>
    script.steps.flatMap((step) => {
      const finding = findings.get(step)
      return finding ? [ledger.enter(script, step, finding, rewritten.has(step))] : []
    }),
  )
  diagnostics.push(
    ...ledger.close((entry) => collected.covers(entry) && isNamed(entry.id) && isOurs(entry.id.replace(/#[^#]*$/, ''))),
  )

  const count = (flag: 'failed' | 'known' | 'corrected' | 'updated'): [string, number] => [
    flag,
    examples.filter((example) => example[flag]).length,
  ]
  const summary = Object.fromEntries([
    ['examples', examples.length],
    ...VERDICTS.map((verdict) => [verdict, examples.filter((example) => example.verdict === verdict).length]),
    ...(['failed', 'known', 'corrected', 'updated'] as const).map(count),
    ['cached', cached],
  ]) as Summary
  // A mistake in a file under `content/` is met twice: as an entity's file, and as a page.
  const problems = [...new Map(diagnostics.map((item) => [`${item.file}:${item.line}:${item.message}`, item])).values()]
  return {
    engine: version,
    examples,
    problems: problems.map(({ file = null, line = null, ...rest }) => ({ file, line, ...rest })),
    summary,
    exitCode: exitCodeOf(diagnostics) || (summary.failed ? ExitCode.documentationAtFault : ExitCode.ok),
  }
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

async function runAll(
  { engine, cache }: Run,
  jobs: { script: Script; plan: Plan }[],
  onProgress: VerifyOptions['onProgress'],
): Promise<{ findings: Map<Step, Finding>; cached: number }> {
  const findings = new Map<Step, Finding>()
  const total = jobs.reduce((sum, { plan }) => sum + plan.tasks.filter(({ id }) => id).length, 0)
  let cached = 0
  await Promise.all(
    jobs.map(async ({ script, plan }) => {
      if (plan.tasks.length === 0) return
      const stored = cache.get<Finding[]>(script.id, plan)
      const found = stored ?? (await runPlan(engine, plan))
      // A busy machine or a killed process says nothing about the next run.
      if (!stored && !found.some(({ fault }) => fault)) cache.set(script.id, plan, found)
      const steps = new Map(script.steps.map((step) => [step.id, step]))
      for (const [index, { id }] of plan.tasks.filter((task) => task.id).entries())
        findings.set(steps.get(id) as Step, found[index] as Finding)
      cached += stored?.length ?? 0
      onProgress?.(findings.size, total)
    }),
  )
  return { findings, cached }
}
