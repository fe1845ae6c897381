// Runs the plans side by side, or takes their findings from the cache.

import type { Step } from '../../examples/script.ts'
import type { Finding } from '../judge/finding.ts'
import type { Run, VerifyOptions } from '../options.ts'
import type { Job } from './plan.ts'
import { runPlan } from './run.ts'

export async function runAll(
  { engine, cache }: Run,
  jobs: readonly Job[],
  onProgress: VerifyOptions['onProgress'],
): Promise<{ findings: Map<Step, Finding>; cached: number }> {
  const findings = new Map<Step, Finding>()
  const total = jobs.reduce((sum, { plan }) => sum + plan.steps.filter(({ id }) => id).length, 0)
  let cached = 0
  await Promise.all(
    jobs.map(async ({ script, plan }) => {
      if (plan.steps.length === 0) return
      const stored = cache.get<Finding[]>(script.id, plan)
      const found = stored ?? (await runPlan(engine, plan))
      // A busy machine or a killed process says nothing about the next run.
      if (!stored && !found.some((finding) => finding.verdict === 'broken' && finding.fault))
        cache.set(script.id, plan, found)
      const steps = new Map(script.steps.map((step) => [step.id, step]))
      for (const [index, { id }] of plan.steps.filter(({ id }) => id).entries())
        findings.set(steps.get(id) as Step, found[index] as Finding)
      cached += stored?.length ?? 0
      onProgress?.(findings.size, total)
    }),
  )
  return { findings, cached }
}
