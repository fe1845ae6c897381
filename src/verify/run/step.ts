import { faultOf } from '../../engine/errors.ts'
import { givesOutput } from '../../sql/statement.ts'
import { quoteName } from '../../sql/tokens.ts'
import { describe, ofStep } from '../judge/advice.ts'
import { excuseOf, isSyntaxError, limitMet, OVER_BUDGET, timeExcuse } from '../judge/excuses.ts'
import type { Evidence, Ran } from '../judge/finding.ts'
import { expectsError } from '../judge/thrown.ts'
import type { Excuse, Failure, Lack } from './lack.ts'
import { missingIn } from './missing.ts'
import type { PageRun } from './page-run.ts'
import type { PlannedStep } from './plan.ts'
import { readersOf } from './readers.ts'
import type { Effect } from './session.ts'
import { blameOf } from './supply.ts'
import type { StepStatement } from './survey.ts'

/** Past the page's budget, a statement that does not look heavy gets this many seconds to show that it is not. */
const SHORT_LIMIT = { max_execution_time: '1' }
const UNKNOWN_DATABASE = 81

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

export async function runStep(page: PageRun, index: number, evidence: Evidence): Promise<void> {
  const step = page.plan.steps[index] as PlannedStep
  const mayThrow = step.id !== undefined && expectsError(step)
  // Set-up goes on after an error, as the client does. An example stops there, unless its result shows one.
  const stops = step.id !== undefined && (!step.doubt || step.doubt.kind === 'guessed')
  let stop: Pick<Ran, 'failure' | 'excuse'> | undefined = evidence.obstacle
  for (const item of page.survey.statements[index] ?? []) {
    if (stop) {
      noteFailure(page, item, stop)
      continue
    }
    const ran = await runStatement(page, item, evidence, mayThrow)
    evidence.ran.push(ran)
    if (!ran.failure && !ran.excuse) page.supply.done(item.sql, item.statement)
    else if (ran.excuse || !mayThrow || ran.failure?.type !== 'error') {
      noteFailure(page, item, ran)
      if (stops) stop = ran
    }
  }
  evidence.failedSet = page.failedSets.findLast((set) => page.survey.isMeantFor(set.index, index))?.lack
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

async function runStatement(page: PageRun, item: StepStatement, evidence: Evidence, mayThrow: boolean): Promise<Ran> {
  const { plan, supply, session, settings, connection } = page
  const { sql, statement, index } = item
  const step = plan.steps[index] as PlannedStep
  const lack = supply.lackOf(statement)
  const isOverBudget = connection.spent() > plan.budget
  const base = { item, lack, mark: settings.mark() }
  const withheld = notWorthRunning(page, item, lack, isOverBudget)
  // What can be told without running it still is.
  const tried = withheld && item.isExample && givesOutput(sql) ? await session.analyse(sql) : undefined
  if (withheld && !tried) return { ...base, excuse: withheld }

  const run = (): Promise<Effect> => session.run(sql, statement, step, mayThrow)
  const answer = tried
    ? { failure: tried }
    : statement.verb === 'SET'
      ? await settings.record(sql, statement, index, run)
      : await settings.with(isOverBudget ? SHORT_LIMIT : {}, run)
  const judged = (given: Effect): Ran => {
    const { failure } = given
    if (!failure) return { ...base, ...given }
    const missing = missingIn(failure, statement, index, page)
    const hasGuessedTypes = evidence.guessed === 'types'
    const excuse = excuseOf({ failure, sql, statement, step, plan, lack, missing, hasGuessedTypes, isOverBudget })
    return { ...base, ...given, missing, excuse }
  }
  let ran = judged(answer)
  if (!step.context || tried || ran.failure?.type !== 'error') return ran

  const database =
    statement.verb === 'USE' ? statement.target?.name : statement.verb === 'CREATE' && statement.target?.database
  if (database && ran.failure.code === UNKNOWN_DATABASE && !page.survey.databases.has(database)) {
    const made = await connection.run(`CREATE DATABASE IF NOT EXISTS ${quoteName(database)}`)
    ran = judged(made.type === 'output' ? await run() : { failure: made })
  }
  if (ran.excuse || ran.missing || mayThrow || !isWorthRetrying(ran.failure, item)) return ran
  for (const reader of readersOf(page, index, base.mark)) {
    const other = await settings.with(reader.values, async (refused) => (refused ? undefined : run()))
    if (!other || other.failure) continue
    evidence.notes.push(reader.note)
    evidence.rule = reader.rule
    // A reader who needed the prose's setting to make a table still has it when rows go in.
    if (reader.rule === 'setting-in-prose' && !givesOutput(sql)) await settings.adopt(reader.values, index)
    return { ...base, ...other }
  }
  return ran
}

/** Why a statement would cost more time than its outcome is worth. */
function notWorthRunning(
  page: PageRun,
  { statement, index }: StepStatement,
  lack: Lack | undefined,
  isOverBudget: boolean,
): Excuse | undefined {
  const { plan, supply } = page
  if (statement.verb === 'DROP' || statement.verb === 'TRUNCATE') return undefined
  if (lack?.isSlow && lack.excuse) return lack.excuse
  if (!supply.isHeavy(statement)) return undefined
  // More rows cannot make a table whole that has already missed some.
  const isInVain = statement.verb === 'INSERT' ? lack?.excuse : undefined
  return isInVain ?? timeExcuse(plan.steps[index] as PlannedStep, plan) ?? (isOverBudget ? OVER_BUDGET : undefined)
}

/** Set-up that does not parse is nearly always a template, and no setting cures a limit. */
function isWorthRetrying(failure: Failure | undefined, { isExample, statement }: StepStatement): boolean {
  if (failure?.type !== 'error' || faultOf(failure.code) || statement.verb === 'SET') return false
  return isExample || !isSyntaxError(failure)
}
