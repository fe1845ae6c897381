// Turns a script into the statements to run. A plan holds all that its verdicts depend on, and so is its own cache key.
import fs from 'node:fs'
import path from 'node:path'
import { isPinnedEmbedded } from '../../catalog/embedded-facts.ts'
import { type Directives, settingsAsSql } from '../../examples/directives.ts'
import type { Script, Step } from '../../examples/script.ts'
import type { Need, VerifyConfig } from '../../project/config.ts'
import { ChdocError, type Diagnostic, didYouMean } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../../project/files.ts'
import { labelOf, type Project } from '../../project/project.ts'
import { walk } from '../../project/walk.ts'

export interface PlannedStep
  extends Pick<Step, 'sql' | 'recorded' | 'inputs' | 'line' | 'context' | 'doubt' | 'readOnly'>,
    Omit<Directives, 'setup' | 'reset'> {
  /** Without one, it is run only for its effects. */
  id: string | undefined
  /** How a message names it. */
  label: string
  snapshot?: string
  /** What its `skip` is for want of, where no directive gave that. */
  needs?: Need
}

export interface Plan extends Pick<VerifyConfig, 'timeout' | 'external'> {
  /** Where a fix would go. */
  home: 'markdown' | 'mdx' | 'engine'
  /** Whether to work out the results to record. */
  update: boolean
  /** Seconds that the page's heavy steps may take. */
  budget: number
  /** The engine is the embedded one, at the version whose gaps chdoc knows. */
  isPinned: boolean
  /** Another page includes this one. */
  isPartial: boolean
  /** Leave out the SETs that are not meant for a reader of the last step. */
  startsAtSection?: boolean
  settings: Record<string, string>
  steps: PlannedStep[]
}

export interface Job {
  script: Script
  plan: Plan
}

/** `adjust` gives what the stored records say about how to run an example. `partials` are the files that pages include. */
export function planJobs(
  project: Project,
  { scripts, isNamed }: { scripts: readonly Script[]; isNamed(id: string): boolean },
  { adjust }: { adjust(step: Step): Partial<PlannedStep> },
  { update = false, version, partials }: { update?: boolean; version: string; partials: ReadonlySet<string> },
): { jobs: Job[]; diagnostics: Diagnostic[] } {
  const { timeout, budget = timeout, external } = project.config.verify
  const folder = path.join(project.root, 'content', 'fixtures')
  const fixtures = new Map<string, string>()
  const diagnostics: Diagnostic[] = []

  function readFixture(name: string, place: Pick<Diagnostic, 'file' | 'line'>): string | undefined {
    const file = path.join(folder, `${name.replace(/\.sql$/i, '')}.sql`)
    try {
      if (!fixtures.has(file)) fixtures.set(file, withUnixLineEnds(readText(file, labelOf(project, file)).text))
    } catch (error) {
      if (!(error instanceof ChdocError)) throw error
      const names = walk(folder, /\.sql$/).map((other) => path.relative(folder, other).slice(0, -4))
      const message = `There is no fixture "${name}".${didYouMean(name, names) || ` Write its SQL in ${labelOf(project, file)}.`}`
      diagnostics.push(fs.existsSync(file) ? error.diagnostic : { severity: 'error', ...place, message })
    }
    return fixtures.get(file)
  }

  function plan(script: Script): Plan {
    const at = (line: number | null): string => (line ? ` at line ${line}` : '')
    const setupOf = ({ setup = [] }: Directives, line: number | null): (PlannedStep | undefined)[] =>
      setup.map((item) => {
        const sql =
          'sql' in item
            ? item.sql
            : readFixture(item.fixture, { file: script.file ?? undefined, line: line ?? undefined })
        const label =
          'sql' in item ? `the hidden set-up${line ? ` above line ${line}` : ''}` : `the fixture ${item.fixture}`
        return sql === undefined ? undefined : { id: undefined, label, line, sql, recorded: null, inputs: [] }
      })
    const first = setupOf(script.directives, script.file ? 1 : null)
    const missing = (setup: unknown[]): string | undefined =>
      setup.includes(undefined) ? 'its fixture cannot be read' : undefined
    const steps = script.steps.flatMap((step): PlannedStep[] => {
      const { setup: _setup, reset: _reset, ...directives } = step.directives
      const known = step.id !== undefined && isNamed(step.id) ? adjust(step) : undefined
      const setup = setupOf(step.directives, step.line)
      const skip = script.directives.skip ?? directives.skip ?? missing([...first, ...setup])
      const label = step.id
        ? `the example${at(step.line) || ` ${step.id.replace(/.*#/, '#')}`}`
        : `the set-up${at(step.line)}`
      const { sql, recorded, inputs, line, context, doubt, readOnly } = step
      const shown = { sql, recorded, inputs, line, context, doubt, readOnly }
      const planned = {
        ...directives,
        id: known && step.id,
        label,
        ...shown,
        ...known,
        ...(skip && { skip, needs: undefined }),
      }
      return [...setup.filter((item) => item !== undefined), planned]
    })
    while (steps.length && !steps.at(-1)?.id) steps.pop()
    return {
      home: script.file === null ? 'engine' : /\.mdx$/i.test(script.file) ? 'mdx' : 'markdown',
      update,
      timeout,
      budget,
      external,
      isPinned: isPinnedEmbedded(project.engine, version),
      isPartial: partials.has(script.file ?? ''),
      settings: { ...settingsAsSql(project.config.verify.settings), ...script.directives.settings },
      steps: steps.length ? [...first.filter((item) => item !== undefined), ...steps] : [],
    }
  }
  return { jobs: scripts.map((script) => ({ script, plan: plan(script) })), diagnostics }
}
