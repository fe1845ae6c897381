// Finds columns that a table lacks, by making a page's tables without their rows and asking the engine.
import type { TableName } from '../../analysis/tables-read.ts'
import type { Catalog } from '../../catalog/schema.ts'
import type { Engine, Outcome } from '../../engine/engine.ts'
import { didYouMean } from '../../project/diagnostic.ts'
import { parseStatement } from '../../sql/statement.ts'
import { quoteName } from '../../sql/tokens.ts'
import { probing, withoutRows } from '../probe.ts'
import type { NameFault } from './names.ts'
import { isSlipOf } from './slips.ts'
import { columnsOf, type Suspect, suspectOf } from './suspects.ts'

export interface ColumnFault extends NameFault {
  /** The indexes of its statement, and of the first one that made a table which it uses. */
  index: number
  since: number
}

type Placed = Suspect & Pick<ColumnFault, 'index' | 'since'>

/** UNKNOWN_IDENTIFIER, and the errors of ALTER and INSERT for a missing column. */
const MISSING_COLUMN = new Set([47, 10, 16])

/** Gives a function from the normalised statements of one session to their faults. */
export function columnChecker(
  engine: Engine,
  { entities }: Catalog,
): (statements: readonly string[]) => Promise<ColumnFault[]> {
  const system = new Map(
    entities.flatMap((entity) =>
      entity.type === 'table' ? [[entity.name, entity.columns.map(({ name }) => name)]] : [],
    ),
  )
  return async (statements) => {
    const suspects = suspectsIn(statements, system)
    const last = suspects.at(-1)
    if (!last) return []
    const wanted = new Set(
      suspects.flatMap(({ index }) => parseStatement(statements[index] ?? '').tokens.map(({ value }) => value)),
    )
    const setUp = statements.slice(0, last.index + 1).map((normal) => setUpFor(normal, wanted))
    return probing(engine, [...setUp.flat(), ...suspects.map(({ question }) => question)], async (ask) => {
      const faults: ColumnFault[] = []
      for (const [index, steps] of setUp.entries()) {
        const suspect = suspects.find((item) => item.index === index)
        for (const sql of suspect && !steps.includes(suspect.question) ? [suspect.question, ...steps] : steps) {
          const outcome = await ask(sql)
          if (sql === suspect?.question) faults.push(...faultIn(outcome, suspect))
        }
      }
      return faults
    })
  }
}

function suspectsIn(statements: readonly string[], system: Map<string, string[]>): Placed[] {
  const made = new Map<string, { index: number; columns: string[] }>()
  const columnsIn = ({ database, name }: TableName): string[] | undefined =>
    database === 'system' ? system.get(name) : made.get(name)?.columns
  return statements.flatMap((normal, index) => {
    const statement = parseStatement(normal)
    const { verb, target, tokens } = statement
    const suspect = suspectOf(normal, statement, columnsIn)
    const since = Math.min(index, ...(suspect?.tables ?? []).map((name) => made.get(name)?.index ?? index))
    if (target && /^(?:CREATE|REPLACE)$/.test(verb)) made.set(target.name, { index, columns: columnsOf(statement) })
    else if (target && verb === 'ALTER') made.get(target.name)?.columns.push(...columnsOf(statement))
    else if (/^(?:DROP|RENAME|EXCHANGE)$/.test(verb)) for (const { value } of tokens) made.delete(value)
    return suspect ? { ...suspect, index, since } : []
  })
}

/** The engine and the tokens must agree on the name. */
function faultIn(outcome: Outcome, { names, candidates, index, since }: Placed): ColumnFault[] {
  if (outcome.type !== 'error' || !MISSING_COLUMN.has(outcome.code)) return []
  const said = outcome.message.split(/ in scope | while processing|\. Maybe/i)[0]?.match(/[\p{L}\d_]+/gu)
  const name = said?.findLast((word) => names.has(word))
  if (!name) return []
  const message = `There is no column "${name}".${didYouMean(name, candidates)}`
  return [{ name, message, index, since, isStrange: !isSlipOf(name, candidates) }]
}

/** The statements that give an empty table to ask about. A table made a second time takes the place of the first. */
function setUpFor(normal: string, wanted: Set<string>): string[] {
  const { verb, object, target } = parseStatement(normal)
  const light = verb === 'SET' || wanted.has(target?.name ?? '') || verb === 'USE' ? withoutRows(normal) : undefined
  if (!light || !target || (verb !== 'CREATE' && verb !== 'USE')) return light ? [light] : []
  const database = verb === 'USE' ? target.name : target.database
  const name = [database ?? [], target.name].flat().map(quoteName).join('.')
  return [
    ...(database ? [`CREATE DATABASE IF NOT EXISTS ${quoteName(database)}`] : []),
    ...(object === 'TABLE' || object === 'VIEW' ? [`DROP TABLE IF EXISTS ${name}`] : []),
    light,
  ]
}
