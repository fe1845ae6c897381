// Keeps what is volatile in each table of a page up to date, as its statements run.
import { type Statement, TABLE_OBJECTS } from '../sql/statement.ts'
import { topLevel } from '../sql/tokens.ts'
import type { Lineage } from './lineage.ts'
import { rowSourceOf } from './row-source.ts'
import { type Known, type MadeTable, madeTable, noteStatement } from './tables.ts'
import { renamesIn, type TableName } from './tables-read.ts'
import { addTaint, mayBeVolatile, type Taint } from './taint.ts'

export interface MadeTables extends Known {
  /** Takes in a statement that has succeeded. */
  note(sql: string, statement: Statement): Promise<void>
}

/** `database` gives the current one. `askLineage` asks the engine about a query. */
export function trackTables(
  database: () => string,
  askLineage: (query: string) => Promise<Lineage | undefined>,
): MadeTables {
  /** By name, and then by database. */
  const made = new Map<string, Map<string, MadeTable>>()
  const byName = new Map<string, Taint>()
  /** Views, dictionaries and the like, through which later rows flow. */
  const live = new Map<MadeTable, { sql: string; statement: Statement }>()

  const own = ({ name, database: given = database() }: TableName): MadeTable | undefined => made.get(name)?.get(given)
  // The engine has its own names for the page's default database, and for that of temporary tables.
  const find = (table: TableName): MadeTable | undefined =>
    own(table) ?? made.get(table.name)?.get('default') ?? made.get(table.name)?.values().next().value

  function put({ name, database: given = database() }: TableName, table: MadeTable | undefined): void {
    const namesakes = made.get(name) ?? new Map()
    if (table) namesakes.set(given, table)
    else namesakes.delete(given)
    made.set(name, namesakes)
    merge(name)
  }

  function merge(name: string): void {
    const [first, ...others] = made.get(name)?.values() ?? []
    const merged = first && others.length ? { ...first, columns: new Set(first.columns) } : first
    if (!merged) byName.delete(name)
    else byName.set(name, merged)
    for (const other of others) if (merged) addTaint(merged, other)
  }

  async function derive(table: MadeTable, sql: string, statement: Statement): Promise<void> {
    const { verb, tokens, target } = statement
    const select = /^(?:CREATE|INSERT)$/.test(verb)
      ? topLevel(tokens).find(({ key }) => key === 'SELECT' || key === 'WITH')
      : undefined
    const isInDoubt = select && mayBeVolatile(tokens.slice(tokens.indexOf(select)), byName)
    const lineage = isInDoubt ? await askLineage(sql.slice(select.start)) : undefined
    noteStatement(table, statement, { byName, find }, lineage)
    merge(target?.name ?? '')
    if (verb === 'CREATE') merge(rowSourceOf(statement).fills?.name ?? '')
  }

  async function note(sql: string, statement: Statement): Promise<void> {
    const { verb, object, target, tokens } = statement
    // From here on, its rows depend on when the engine gets round to merging them.
    const merging = verb === 'SYSTEM' && tokens[1]?.key === 'START' && byName.get(tokens.at(-1)?.value ?? '')
    if (merging) merging.rows = true
    if (!target || !(TABLE_OBJECTS.has(object) || object === 'FUNCTION') || object === 'INDEX') return
    for (const [from, to] of renamesIn(statement)) {
      const [moved, other] = [own(from), own(to)]
      put(from, other)
      put(to, moved)
    }
    if (verb === 'RENAME' || verb === 'EXCHANGE') return
    const isNew = verb === 'CREATE' || verb === 'REPLACE'
    const earlier = isNew ? own(target) : find(target)
    if (earlier && (isNew || verb === 'DROP')) live.delete(earlier)
    if (verb === 'DROP') return put(target, undefined)

    const table = (!isNew && earlier) || madeTable(statement)
    if (table !== earlier) put(target, table)
    const before = amountOf([table])
    await derive(table, sql, statement)
    if (isNew && rowSourceOf(statement).rows === 'live') live.set(table, { sql, statement })
    // A materialized view goes on filling a table that is emptied or made again.
    for (const [view, made] of isNew || verb === 'TRUNCATE' ? live : [])
      if (view !== table && rowSourceOf(made.statement).fills?.name === target.name)
        await derive(view, made.sql, made.statement)
    if (!isNew && amountOf([table]) > before) await spread()
  }

  /** What became volatile in a table also is so in whatever reads it, and in whatever reads that. */
  async function spread(before = -1): Promise<void> {
    for (const [reader, { sql, statement }] of live) await derive(reader, sql, statement)
    const now = amountOf([...byName.values()])
    if (now > before) await spread(now)
  }

  return { byName, find, note }
}

function amountOf(taints: readonly Taint[]): number {
  return taints.reduce(
    (sum, { columns, everyColumn, rows }) => sum + columns.size + Number(everyColumn) + Number(rows),
    0,
  )
}
