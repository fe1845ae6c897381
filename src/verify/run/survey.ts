// What is known of a page before any of it runs.
import { type PageStatement, unreadSetUp } from '../../analysis/reach.ts'
import { splitSql } from '../../sql/split.ts'
import { givesOutput, parseStatement, type Statement, TABLE_OBJECTS } from '../../sql/statement.ts'
import type { Plan, PlannedStep } from './plan.ts'

export interface StepStatement extends PageStatement {
  sql: string
  /** Its step's place on the page. */
  index: number
}

export interface Survey {
  /** For each step, the statements that a verdict can depend on. */
  statements: StepStatement[][]
  /** The names of all the tables, views and dictionaries that the page creates. */
  tables: ReadonlySet<string>
  databases: ReadonlySet<string>
  /** Whether a statement after step `index` inserts rows that the page shows into this table, before it is made anew. */
  isFilledAfter(table: string, index: number): boolean
  /** Whether a statement after step `index` creates this table, and the page then fills it. */
  isMadeAfter(table: string, index: number): boolean
  hasQuery(index: number): boolean
  /** Whether a SET in this step is meant for a reader of that one. */
  isMeantFor(set: number, reader: number): boolean
}

export function surveyOf({ steps, startsAtSection }: Pick<Plan, 'steps' | 'startsAtSection'>): Survey {
  const all = steps.map(({ id, sql, skip }, index) =>
    splitSql(sql).map((text) => ({
      sql: text,
      statement: parseStatement(text),
      isExample: Boolean(id && !skip),
      index,
    })),
  )
  const end = all.findLastIndex((_, index) => steps[index]?.id && !steps[index].skip)
  // A query that is no example has no effect to run it for, and nor has anything after the last example.
  const wanted = all.map((step) =>
    step.filter(({ sql, isExample, index }) => index <= end && (isExample || !givesOutput(sql))),
  )
  const unread = unreadSetUp(wanted.flat(), startsAtSection)

  const writes = new Map<string, StepStatement[]>()
  const databases = new Set<string>()
  for (const item of all.flat()) {
    const { verb, object, target } = item.statement
    if (!target || !/^(?:CREATE|REPLACE|INSERT)$/.test(verb)) continue
    if (object === 'DATABASE') databases.add(target.name)
    if (!TABLE_OBJECTS.has(object)) continue
    if (!writes.has(target.name)) writes.set(target.name, [])
    writes.get(target.name)?.push(item)
  }
  const after = (table: string, index: number): Statement[] =>
    (writes.get(table) ?? []).flatMap((item) => (item.index > index ? item.statement : []))
  const hasQuery = (index: number): boolean => all[index]?.some(({ sql }) => givesOutput(sql)) ?? false
  const lastQueries = new Map(steps.flatMap((step, index) => (hasQuery(index) ? [[sectionOf(step), index]] : [])))

  function isMeantFor(set: number, reader: number): boolean {
    const section = sectionOf(steps[set])
    if (section === undefined || section === sectionOf(steps[reader])) return true
    if (hasQuery(set)) return false
    return Boolean(steps[reader]?.context?.sections.includes(section)) || (lastQueries.get(section) ?? -1) < set
  }
  const isLeftOut = ({ statement, index }: StepStatement): boolean =>
    unread.has(statement) || (startsAtSection === true && statement.verb === 'SET' && !isMeantFor(index, end))

  return {
    statements: wanted.map((step) => step.filter((item) => !isLeftOut(item))),
    tables: new Set([...writes].flatMap(([name, items]) => (items.every(isInsert) ? [] : name))),
    databases,
    isFilledAfter: (table, index) => showsRows(after(table, index)[0]),
    isMadeAfter: (table, index) => after(table, index)[0]?.verb === 'CREATE' && after(table, index).some(showsRows),
    hasQuery,
    isMeantFor,
  }
}

const isInsert = ({ statement }: StepStatement): boolean => statement.verb === 'INSERT'
const sectionOf = (step: PlannedStep | undefined): number | undefined => step?.context?.sections.at(-1)

function showsRows(statement: Statement | undefined): boolean {
  return statement?.verb === 'INSERT' && !statement.tokens.some(({ key }) => key === 'FROM')
}
