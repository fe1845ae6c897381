// Runs one plan on the engine, top to bottom.
import { clockReaders } from '../../analysis/reach.ts'
import type { Connection, Engine } from '../../engine/engine.ts'
import { settingToBlame } from '../../engine/refused-settings.ts'
import { groupBy } from '../../project/group.ts'
import { describe } from '../judge/advice.ts'
import { type Evidence, type Finding, skipped } from '../judge/finding.ts'
import { judge } from '../judge/judge.ts'
import { expectsError } from '../judge/thrown.ts'
import { idMatcher } from '../select.ts'
import type { Excuse } from './lack.ts'
import { judgeWithOpinions, passes } from './opinions.ts'
import type { PageRun } from './page-run.ts'
import { writtenAs } from './page-tables.ts'
import type { Plan, PlannedStep } from './plan.ts'
import { openPageSession } from './session.ts'
import { trackSettings } from './settings.ts'
import { noteFailure, runStep, withInputs } from './step.ts'
import { trackSupply } from './supply.ts'
import { type Survey, surveyOf } from './survey.ts'

/** A finding for each step that has an id. */
export async function runPlan(
  engine: Engine,
  plan: Plan,
  onStart: (connection: Connection) => unknown,
): Promise<Finding[]> {
  const { steps } = plan
  if (steps.every(({ id, skip }) => !id || skip)) return steps.flatMap((step) => (step.id ? skipped(skipOf(step)) : []))
  const { findings, leaked } = await runSteps(engine, plan, onStart)
  // Another section's SET may have spoilt the example's tables, which only a fresh run can undo.
  for (const [, section] of groupBy(leaked, ([, index]) => String(steps[index]?.context?.sections))) {
    const places = section.map(([, index]) => index)
    const own = steps.map((step, index) => (places.includes(index) ? step : { ...step, id: undefined }))
    const fresh = await runSteps(engine, { ...plan, steps: own, startsAtSection: true }, () => {})
    for (const [place, other] of fresh.findings.entries()) {
      const notes = [...(other.notes ?? []), FRESH_NOTE]
      if (passes(other)) findings[section[place]?.[0] ?? 0] = { ...other, rule: 'own-section', notes }
    }
  }
  return findings
}

const FRESH_NOTE = "It was run as a reader who starts at its section would: without other sections' SETs."
/** How many examples of one page may be run afresh. Those of one section share a run. */
const MOST_FRESH_RUNS = 40

/** `leaked` has the places, among findings and among steps, of failures whose tables were written under a foreign SET. */
async function runSteps(
  engine: Engine,
  plan: Plan,
  onStart: (connection: Connection) => unknown,
): Promise<{ findings: Finding[]; leaked: [number, number][] }> {
  const { steps } = plan
  const survey = surveyOf(plan)
  const connection = await engine.connect(statementsToRun(plan, survey))
  onStart(connection)
  try {
    const settings = trackSettings(connection)
    const isExternal = plan.external.length ? idMatcher(plan.external) : () => false
    const supply = trackSupply(steps[0] as PlannedStep, survey, (name) => isExternal(writtenAs(name)))
    const page: PageRun = {
      plan,
      survey,
      connection,
      settings,
      supply,
      session: openPageSession(connection, settings, supply.database),
      failedSets: [],
      spared: 0,
    }
    const failure = await settings.apply(plan.settings)
    const clocked = clockReaders(survey.statements.flat())
    const findings: Finding[] = []
    const leaked: [number, number][] = []
    for (const [index, step] of steps.entries()) {
      const evidence: Evidence = {
        ran: [],
        notes: [],
        obstacle: failure && { label: 'applying the settings for the page', failure },
      }
      const finding = step.skip ? skipStep(page, index) : await checkStep(page, index, evidence)
      const readsClock = evidence.ran.some(({ item }) => clocked.has(item.statement))
      const fails = finding?.verdict === 'wrong' || (finding?.verdict === 'broken' && !finding.fault)
      if (fails && leaked.length < MOST_FRESH_RUNS && mayBeSpoilt(page, index, evidence))
        leaked.push([findings.length, index])
      if (finding)
        findings.push(readsClock && mayChange(finding, step, evidence) ? { ...finding, isForToday: true } : finding)
    }
    return { findings, leaked }
  } finally {
    await connection.close()
  }
}

/** Whether the verdict on an example that reads the clock could be another one later. */
function mayChange({ verdict }: Finding, { sql }: PlannedStep, { dependsOn }: Evidence): boolean {
  if (verdict === 'skipped') return false
  // What the clock decides is left out of both verdicts, unless it can make the query throw or rows expire.
  return /^(?:volatile|wrong)$/.test(verdict)
    ? /throwIf/i.test(sql) || (verdict === 'wrong' && Boolean(dependsOn))
    : true
}

function mayBeSpoilt(
  { settings, survey, supply, plan, connection }: PageRun,
  index: number,
  { ran }: Evidence,
): boolean {
  const foreign = settings.undoing(settings.mark(), (set) => survey.isMeantFor(set, index))
  if (!plan.steps[index]?.context || Object.keys(foreign).length === 0 || connection.spent() >= plan.budget)
    return false
  const statements = ran.map(({ item }) => item.statement)
  const usesTables = statements.some((statement) => supply.madeFor(statement).length > 0)
  return usesTables && !statements.some(supply.isHeavy)
}

function skipOf({ skip = '', needs = 'directive' }: PlannedStep): Excuse {
  return { rule: 'directive', needs, cause: skip }
}

function skipStep(page: PageRun, index: number): Finding | undefined {
  const step = page.plan.steps[index] as PlannedStep
  const excuse = { ...skipOf(step), cause: `it is skipped: ${step.skip}` }
  if (step.needs === 'time') page.spared += page.plan.timeout
  page.supply.begin(step, index, [])
  for (const item of page.survey.statements[index] ?? []) noteFailure(page, item, { excuse })
  return step.id ? skipped(skipOf(step)) : undefined
}

function checkStep(page: PageRun, index: number, evidence: Evidence): Promise<Finding | undefined> {
  const step = page.plan.steps[index] as PlannedStep
  return page.settings.with(step.settings ?? {}, (failure) => {
    if (failure) evidence.obstacle ??= { label: 'its settings directive', failure }
    return withInputs(page, index, evidence, async () => {
      const items = page.survey.statements[index] ?? []
      // The DROPs with which an example tidies up wait, so that its queries can get second opinions.
      const end =
        step.id && !expectsError(step)
          ? items.findLastIndex(({ statement }) => statement.verb !== 'DROP') + 1
          : items.length
      await runStep(page, index, items.slice(0, end), evidence)
      if (!step.id) return undefined
      const finding = await judgeWithOpinions(page, index, evidence)
      if (evidence.ran.every(({ failure, excuse }) => !failure && !excuse))
        await runStep(page, index, items.slice(end), evidence)
      const hasThrown = evidence.ran.slice(end).some(({ failure }) => failure)
      return unlessServerIsToBlame(page, index, evidence, hasThrown ? judge(step, evidence, page.plan) : finding)
    })
  })
}

/** A server may refuse one of chdoc's own settings. Nothing is concluded from a result that could be down to that. */
function unlessServerIsToBlame(
  { connection, plan, survey }: PageRun,
  index: number,
  { ran }: Evidence,
  finding: Finding,
): Finding {
  if (connection.refused.length === 0 || /^(?:match|volatile|skipped)$/.test(finding.verdict)) return finding
  if (finding.verdict === 'broken' && !finding.fault) return finding
  const kinds = JSON.stringify(ran.map(({ output }) => output?.table.types))
  const refusal = settingToBlame(connection.refused, {
    sql: plan.steps[index]?.sql ?? '',
    before: survey.statements.slice(0, index).flatMap((step) => step.map(({ sql }) => sql)),
    types: [...(kinds.includes('"time"') ? ['DateTime'] : []), ...(kinds.includes('"float"') ? ['Float64'] : [])],
    fault: finding.verdict === 'broken' ? finding.fault : undefined,
  })
  return refusal ? skipped({ rule: 'refused-setting', needs: 'configuration', cause: describe(refusal) }) : finding
}

/** From these the engine learns how far to keep the page from others. A USE may make chdoc create the database. */
function statementsToRun({ steps }: Plan, { statements, databases }: Survey): string[] {
  return steps.flatMap(({ skip, inputs }, index) => {
    const own = (statements[index] ?? []).map(({ sql, statement: { verb, target } }) =>
      verb === 'USE' && !databases.has(target?.name ?? '') && !/^(?:default|system)$/.test(target?.name ?? '')
        ? sql.replace(/\bUSE\b/i, 'CREATE DATABASE')
        : sql,
    )
    return skip ? [] : [...inputs.flatMap(({ create }) => create), ...own]
  })
}
