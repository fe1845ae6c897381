// A block that may or may not be a query's result is one if it agrees with the output. Otherwise there is no example.
import type { Step } from '../../examples/script.ts'
import type { Diagnostic } from '../../project/diagnostic.ts'
import type { Job } from '../run/plan.ts'
import type { Finding } from './finding.ts'

/** Takes those steps out of `findings`, and warns of each whose query gave other rows. */
export function dropUnpaired(jobs: readonly Job[], findings: Map<Step, Finding>): Diagnostic[] {
  return jobs.flatMap(({ script }) =>
    script.steps.flatMap((step): Diagnostic[] => {
      const [verdict, kind] = [findings.get(step)?.verdict, step.doubt?.kind]
      if (!kind || kind === 'guessed' || verdict === 'match' || verdict === 'stale') return []
      findings.delete(step)
      const message = `This block differs from the output of the query at line ${step.line}, and may not be its result. If it is, give it a response fence.`
      const place = { file: script.file ?? undefined, line: step.place?.block.line }
      return kind === 'unsure' && verdict === 'wrong' ? [{ severity: 'warning', ...place, message }] : []
    }),
  )
}
