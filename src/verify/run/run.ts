// Runs one plan on the engine, top to bottom.
import type { Engine } from '../../engine/engine.ts'
import { splitSql } from '../../sql/split.ts'
import { givesOutput, parseStatement } from '../../sql/statement.ts'
import { type Evidence, type Finding, skipped } from '../judge/finding.ts'
import { judge } from '../judge/judge.ts'
import { expectsError } from '../judge/thrown.ts'
import { type Damage, type Damages, isWithheld, trackDamage } from './damage.ts'
import type { Plan, PlannedStep } from './plan.ts'
import { openPageSession, type PageSession } from './session.ts'

/** A finding for each step that has an id. */
export async function runPlan(engine: Engine, plan: Plan, onStart: () => unknown): Promise<Finding[]> {
  const { steps } = plan
  const end = steps.findLastIndex(({ id, skip }) => id && !skip)
  if (end < 0) return steps.flatMap(({ id, skip = '' }) => (id ? skipped(skip) : []))
  // A query that is no example has no effect to run it for, and nor has anything after the last example.
  const statementsOf = steps.map(({ id, sql }, index) =>
    index > end ? [] : splitSql(sql).filter((statement) => id || !givesOutput(statement)),
  )
  const connection = await engine.connect(
    steps.flatMap(({ skip, inputs }, index) =>
      skip ? [] : inputs.flatMap(({ create }) => create).concat(statementsOf[index] ?? []),
    ),
  )
  onStart()
  try {
    const [session, damages] = [openPageSession(connection), trackDamage()]
    const failure = await session.set(plan.settings)
    const findings: Finding[] = []
    let lastDamage: Damage | undefined
    for (const [index, step] of steps.entries()) {
      const { id, label, skip } = step
      const statements = statementsOf[index] ?? []
      if (skip) {
        for (const sql of statements)
          damages.add(parseStatement(sql), { label, failure: { type: 'skipped', reason: skip } })
        if (id) findings.push(skipped(skip))
        continue
      }
      const evidence: Evidence = { outputs: [], failures: [], notes: [], lastDamage }
      if (failure) evidence.damage = { label: 'applying the settings for the page', failure }
      else
        await withDirectives(session, step, evidence, () => runStatements(session, damages, step, statements, evidence))
      const [thrown] = evidence.failures
      if (id) findings.push(judge(step, evidence, plan))
      else if (thrown && thrown.type !== 'refused') lastDamage = { label, failure: thrown }
    }
    return findings
  } finally {
    await connection.close()
  }
}

/** Gives one step its own settings and input tables, and takes them away again. */
async function withDirectives(
  session: PageSession,
  step: PlannedStep,
  evidence: Evidence,
  work: () => Promise<void>,
): Promise<void> {
  const { settings = {} } = step
  const before = await session.current(Object.keys(settings))
  const failure = await session.set(settings)
  if (failure) evidence.damage = { label: 'its settings directive', failure }

  const inputs = step.inputs.filter(({ table, exists }) => exists === session.has(table))
  for (const { table, line, create, exists } of inputs) {
    const box = line ? `the box at line ${line}` : 'the box before it'
    evidence.notes.push(`The table ${table} was ${exists ? 'filled' : 'built'} from ${box}.`)
    evidence.guessedTypes ||= !exists
    for (const sql of create) {
      const outcome = await session.send(sql)
      if (outcome.type !== 'output') evidence.damage ??= { label: `building ${table} from ${box}`, failure: outcome }
    }
  }
  await work()
  for (const { drop } of inputs) await session.send(drop)
  await session.set(before)
}

async function runStatements(
  session: PageSession,
  damages: Damages,
  step: PlannedStep,
  statements: string[],
  evidence: Evidence,
): Promise<void> {
  const { id, label } = step
  const mayThrow = id !== undefined && expectsError(step)
  // Set-up goes on after an error, as the client does. An example stops there, unless its result shows one.
  let stop = evidence.damage
  for (const sql of statements) {
    const statement = parseStatement(sql)
    const damage = stop ?? damages.affecting(statement)
    if (damage && (stop || isWithheld(damage))) {
      if (!stop) evidence.damage = damage
      damages.add(statement, damage)
      if (id) stop = damage
      continue
    }
    evidence.tainted ??= damage

    const made = statement.verb === 'CREATE' ? statement.target?.name : undefined
    const { output, failure } = await session.run(sql, statement, step)
    if (!failure) {
      if (output) evidence.outputs.push(output)
      if (made) damages.repair(made)
      continue
    }
    evidence.partial = output
    evidence.failures.push(failure)
    if (mayThrow && failure.type === 'error' && !isWithheld({ failure })) continue
    const leavesEarlier = made !== undefined && session.has(made) && !isWithheld({ failure })
    if (!leavesEarlier) damages.add(statement, { label, failure })
    if (id) stop = { label, failure }
  }
}
