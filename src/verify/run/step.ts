import type { Statement } from '../../sql/statement.ts'
import { describe, ofStep } from '../judge/advice.ts'
import { limitMet } from '../judge/excuses.ts'
import type { Evidence, Ran } from '../judge/finding.ts'
import { expectsError } from '../judge/thrown.ts'
import type { Failure, Lack } from './lack.ts'
import type { PageRun } from './page-run.ts'
import type { PageTable } from './page-tables.ts'
import type { PlannedStep } from './plan.ts'
import { runStatement } from './statement.ts'
import { blameOf, type Supply } from './supply.ts'
import type { StepStatement } from './survey.ts'

/** Gives the step the tables that it takes from boxes, runs `work`, and takes them away again. */
export async function withInputs<T>(
  page: PageRun,
  index: number,
  evidence: Evidence,
  work: () => Promise<T>,
): Promise<T> {
  const { session, connection, supply, plan } = page
  const step = plan.steps[index] as PlannedStep
  const inputs = step.inputs.filter(({ table, exists }) => exists === session.has(table))
  supply.begin(step, index, inputs)
  for (const { table, line, create, exists } of inputs) {
    const box = line ? `the box at line ${line}` : 'the box before it'
    evidence.notes.push(`The table ${table} was ${exists ? 'filled' : 'built'} from ${box}.`)
    if (evidence.guessed !== 'types') evidence.guessed = exists ? 'rows' : 'types'
    for (const sql of create) {
      const outcome = await connection.run(sql)
      if (outcome.type !== 'output') evidence.obstacle ??= { label: `building ${table} from ${box}`, failure: outcome }
    }
  }
  const result = await work()
  for (const { drop } of inputs) await connection.run(drop)
  return result
}

/** Runs `items`, which are statements of the step at `index`. */
export async function runStep(
  page: PageRun,
  index: number,
  items: readonly StepStatement[],
  evidence: Evidence,
): Promise<void> {
  const step = page.plan.steps[index] as PlannedStep
  const mayThrow = step.id !== undefined && expectsError(step)
  // Set-up goes on after an error, as the client does. An example stops there, unless its result shows one.
  const stops = step.id !== undefined && (!step.doubt || step.doubt.kind === 'guessed')
  let stop: Pick<Ran, 'failure' | 'excuse'> | undefined = evidence.obstacle
  for (const item of items) {
    if (stop) {
      noteFailure(page, item, stop)
      continue
    }
    const ran = await runStatement(page, item, evidence, mayThrow)
    evidence.ran.push(ran)
    if (ran.output && step.context) {
      const tables = page.supply.madeFor(item.statement)
      evidence.dependsOn ??= doubtOf(page.supply, item.statement, tables)
      evidence.hasRacingRows ||= tables.some(({ fillings = 0 }) => fillings > 1)
    }
    if (!ran.failure && !ran.excuse) page.supply.done(item.sql, item.statement)
    else if (ran.excuse || !mayThrow || ran.failure?.type !== 'error') {
      noteFailure(page, item, ran)
      if (stops) stop = ran
    }
  }
  evidence.failedSet = page.failedSets.findLast((set) => page.survey.isMeantFor(set.index, index))?.lack
}

/** What may give a reader another output, though the page supplies all that the statement reads. */
function doubtOf(supply: Supply, statement: Statement, tables: readonly PageTable[]): string | undefined {
  if (tables.some(supply.mayHaveMoreRows)) return 'rows that the page loads in another way'
  if (tables.some(({ expires }) => expires)) return 'the day, through a TTL'
  const isShared = statement.tokens.some(({ key }) => /^(?:NUMBERS|ZEROS)_MT$/.test(key))
  return isShared || tables.some(({ isGenerated }) => isGenerated) ? 'the number of threads' : undefined
}

/** Tells the supply of a statement that had no effect. Where a lack made it fail, the blame stays with that lack. */
export function noteFailure(
  page: PageRun,
  { statement, index }: StepStatement,
  why: Pick<Ran, 'failure' | 'excuse' | 'lack'>,
): void {
  const { failure, excuse } = why
  const step = page.plan.steps[index] as PlannedStep
  const { verb, target } = statement
  const blame = blameOf(step)
  const isTemplate = excuse?.rule === 'elided' || excuse?.rule === 'other-dialect'
  const exists = target !== undefined && page.session.has(target.name)
  // A mistaken CREATE leaves an earlier table of its name alone, and so does a template of any change but an INSERT.
  if (exists && ((verb === 'CREATE' && !excuse) || (isTemplate && verb !== 'INSERT' && verb !== 'CREATE'))) return

  const lackFor = (name: string, missing: Lack['missing']): Lack => {
    const what = ofStep(step.label, excuse?.cause ?? (failure ? describe(failure) : ''))
    const cause = name ? `${name} is not set up: ${what}` : what
    const isSlow = failure !== undefined && limitMet(failure) !== undefined
    if (!excuse)
      return why.lack && !why.lack.excuse
        ? { ...why.lack, missing }
        : { missing, isSlow, failure: failure as Failure, cause, blame }
    if (excuse === why.lack?.excuse || excuse.blame) return { missing, excuse }
    const isData =
      step.context !== undefined &&
      verb !== 'SET' &&
      (missing === 'rows' || statement.tokens.some(({ key }) => key === 'SELECT') || excuse.needs === 'dialect')
    return { missing, isSlow, excuse: { ...excuse, cause, blame, ...(isData && { needs: 'data' }) } }
  }
  if (verb === 'SET' && !isTemplate) page.failedSets.push({ index, lack: lackFor('', 'rows') })
  else page.supply.fail(statement, lackFor)
}
