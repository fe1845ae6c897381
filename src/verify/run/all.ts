// Runs the plans side by side, or takes their findings from the cache.

import type { Connection } from '../../engine/engine.ts'
import type { Step } from '../../examples/script.ts'
import { groupBy } from '../../project/group.ts'
import { takingTurns } from '../../project/turns.ts'
import type { PageTime } from '../../verdict/report.ts'
import type { Finding } from '../judge/finding.ts'
import type { Run, VerifyOptions } from '../options.ts'
import { notingAccidents } from './cache.ts'
import type { Job, Plan } from './plan.ts'
import { runPlan } from './run.ts'

export interface Work {
  findings: Map<Step, Finding>
  pages: PageTime[]
  /** Counts of examples: those that came from the cache, and those that an interrupt kept from finishing. */
  cached: number
  unfinished: number
}

const PROGRESS_MS = 1000
/** Under `--watch` and `serve`, a save does not wait for the clock to be asked again more often than this. */
const CLOCK_MS = 60_000
/** What this process last found for a stored entry. Each plain run reads the cache anew, so it finds nothing here. */
const lately = new WeakMap<Finding[], { at: number; found: Finding[] }>()

export async function runAll(
  { project, engine, cache }: Run,
  jobs: readonly Job[],
  onProgress: VerifyOptions['onProgress'],
): Promise<Work> {
  const findings = new Map<Step, Finding>()
  const total = jobs.reduce((sum, { plan }) => sum + plan.steps.filter(({ id }) => id).length, 0)
  const seconds = new Map<Job, number>()
  /** For each running job, a clock of its seconds so far. */
  const running = new Map<Job, () => number>()
  let cached = 0

  function tell(): void {
    const [longest] = [...running]
      .map(([{ script }, clock]) => ({ id: script.id, seconds: clock() }))
      .sort((a, b) => b.seconds - a.seconds)
    onProgress?.(findings.size, total, longest)
  }

  async function runJob(job: Job): Promise<void> {
    const { script, plan } = job
    const stored = cache.get<Finding[]>(script.id, plan)
    const noted = notingAccidents(engine)
    const run = (part: Plan): Promise<Finding[]> =>
      runPlan(noted.engine, part, (connection) => running.set(job, clockOf(connection)))
    const last = stored && lately.get(stored)
    const recent = last && Date.now() - last.at < CLOCK_MS ? last.found : undefined
    const found = recent ?? (stored ? await withTodays(stored, plan, run) : await run(plan))
    if (!recent) lately.set(stored ?? found, { at: Date.now(), found })
    if (!stored && noted.isRepeatable()) cache.set(script.id, plan, found)
    if (!stored && found.some(({ isForToday }) => isForToday)) cache.set('@clock', null, true)
    const steps = new Map(script.steps.map((step) => [step.id, step]))
    for (const [index, { id }] of plan.steps.filter(({ id }) => id).entries())
      findings.set(steps.get(id) as Step, found[index] as Finding)
    cached += stored?.filter(({ isForToday }) => recent || !isForToday).length ?? 0
    seconds.set(job, running.get(job)?.() ?? 0)
    running.delete(job)
    tell()
  }

  const ticker = setInterval(tell, PROGRESS_MS)
  const unlessInterrupted = (error: unknown): void => {
    if (!project.signal?.aborted) throw error
  }
  // The engine works on the first pages while the later ones are still being outlined.
  const giveTurn = takingTurns()
  const started: Promise<void>[] = []
  for (const job of jobs.filter(({ plan }) => plan.steps.length)) {
    if (project.signal?.aborted) break
    started.push(runJob(job).catch(unlessInterrupted))
    // A failure is reported below, once all have started.
    started.at(-1)?.catch(() => {})
    await giveTurn()
  }
  await Promise.all(started).finally(() => clearInterval(ticker))

  const pages = [
    ...groupBy(
      jobs.filter((job) => seconds.has(job)),
      ({ script }) => script.id,
    ),
  ].map(([id, parts]) => ({
    id,
    file: parts[0]?.script.file ?? null,
    seconds: Number(parts.reduce((sum, job) => sum + (seconds.get(job) ?? 0), 0).toFixed(3)),
  }))
  return { findings, pages, cached, unfinished: total - findings.size }
}

/** The seconds from now on, without those in which the page waits for its turn. */
function clockOf(connection: Connection): () => number {
  const start = performance.now()
  return () => Math.round(performance.now() - start - connection.queued() * 1000) / 1000
}

/** Stored findings, with those that depend on the clock found anew. The other examples are set-up for those. */
async function withTodays(stored: Finding[], plan: Plan, run: (part: Plan) => Promise<Finding[]>): Promise<Finding[]> {
  const due = new Set(plan.steps.filter(({ id }) => id).filter((_, index) => stored[index]?.isForToday))
  if (due.size === 0) return stored
  const fresh = await run({
    ...plan,
    steps: plan.steps.map((step) => (due.has(step) ? step : { ...step, id: undefined })),
  })
  return stored.map((finding) => (finding.isForToday && fresh.shift()) || finding)
}
