import { sourcesOf } from '../../analysis/tables-read.ts'
import { faultOf } from '../../engine/errors.ts'
import { givesOutput } from '../../sql/statement.ts'
import { quoteName } from '../../sql/tokens.ts'
import { excuseOf, isSyntaxError, OVER_BUDGET, timeExcuse, unsentRowsExcuse } from '../judge/excuses.ts'
import type { Evidence, Ran } from '../judge/finding.ts'
import type { Excuse, Failure, Lack } from './lack.ts'
import { missingIn } from './missing.ts'
import type { PageRun } from './page-run.ts'
import type { PlannedStep } from './plan.ts'
import { readersOf } from './readers.ts'
import type { Effect } from './session.ts'
import { withStandIns } from './stand-ins.ts'
import type { StepStatement } from './survey.ts'

/** Past the page's budget, a statement that does not look heavy gets this many seconds to show that it is not. */
const SHORT_LIMIT = { max_execution_time: '1' }
const [UNKNOWN_COLUMN, UNKNOWN_DATABASE] = [47, 81]

export async function runStatement(
  page: PageRun,
  item: StepStatement,
  evidence: Evidence,
  mayThrow: boolean,
): Promise<Ran> {
  const { plan, supply, session, settings, connection } = page
  const { sql, statement, index } = item
  const step = plan.steps[index] as PlannedStep
  const lack = supply.lackOf(statement)
  // A structured example stands alone, so what others have spent is not held against it.
  const isOverBudget = step.context !== undefined && connection.spent() + page.spared >= plan.budget
  const base = { item, lack, mark: settings.mark() }
  const unsent = mayThrow ? undefined : unsentRowsExcuse(sql, statement, step)
  const withheld = unsent ?? notWorthRunning(page, item, lack, isOverBudget)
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
  for (const reader of await readersOf(page, index, base.mark)) {
    const other = await settings.with(reader.values, async (refused) => (refused ? undefined : run()))
    if (!other || other.failure) continue
    evidence.notes.push(reader.note)
    evidence.rule = reader.rule
    // A reader who needed the prose's setting to make a table still has it when rows go in.
    if (reader.rule === 'setting-in-prose' && !givesOutput(sql)) await settings.adopt(reader.values, index)
    return { ...base, ...other, needed: reader.values }
  }
  const earlier =
    ran.failure?.type === 'error' && UNKNOWN_COLUMN === ran.failure.code && (await onEarlierTable(page, item, run))
  if (!earlier) return ran
  evidence.notes.push("It was run on the page's earlier definition of its table.")
  evidence.rule = 'earlier-definition'
  return { ...base, ...earlier }
}

/** A page that never fills a table may define it several ways. The reader has one of them, and not always the last. */
async function onEarlierTable(
  { supply, connection }: PageRun,
  { sql, statement }: StepStatement,
  run: () => Promise<Effect>,
): Promise<Effect | undefined> {
  for (const table of givesOutput(sql) ? sourcesOf(statement).flatMap((name) => supply.find(name) ?? []) : []) {
    for (const create of supply.lackOfTable(table)?.excuse ? (table.earlier ?? []) : []) {
      const effect = await withStandIns(connection, [{ name: table.name, history: [create] }], run)
      if (effect && !effect.failure) return effect
    }
  }
  return undefined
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
