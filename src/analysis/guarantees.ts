// What a query promises about its result, given what the page has put into its tables.

import type { Guarantees } from '../results/compare/comparison.ts'
import type { Table } from '../results/table.ts'
import type { Statement } from '../sql/statement.ts'
import { type Token, tokenize, topLevel } from '../sql/tokens.ts'
import { isFree, type Lineage } from './lineage.ts'
import { orderOf } from './order.ts'
import { branchesOf, selectList } from './select-list.ts'
import { hasRandomColumns, isVolatile, type Taint, taintOf } from './taint.ts'

/** Narrows what the tokens found to what the engine's query tree shows. */
export function narrowed(guarantees: Guarantees, { tokens }: Statement, table: Table, lineage: Lineage): Guarantees {
  const values = lineage.columns.map(({ value }) => value)
  const order = lineage.shuffled ? 'free' : orderOf(tokens, table.format ? [] : table.names)
  const shared = { order, volatileRows: lineage.rows, volatileShape: guarantees.volatileShape } as const
  if (!values.some(isFree)) return { ...shared, volatileColumns: [] }
  if (table.format)
    return { ...shared, volatileColumns: [true], isColumnVolatile: (index) => isFree(values[index] ?? true) }
  if (values.length !== table.names.length) return guarantees
  const volatileItems = values.map((value) => (typeof value === 'object' ? value : undefined))
  return { ...shared, volatileColumns: values.map(isFree), volatileItems }
}

/** Whether a LIMIT of the outermost query may have picked among its rows. */
export function reachesLimit({ tokens }: Statement, table: Table): boolean {
  return table.format !== undefined || withoutIdleLimit(tokens, table.rows.length) === tokens
}

/** What the tokens tell. `tables` are those that the page has made. */
export function guaranteesOf({ tokens }: Statement, table: Table, tables: ReadonlyMap<string, Taint>): Guarantees {
  const taint = taintOf(table.format ? tokens : withoutIdleLimit(tokens, table.rows.length), tables)
  const order = taint.shuffled ? 'free' : orderOf(tokens, table.format ? [] : table.names)
  const takesAll = (part: Token[]): boolean => taint.columns.size > 0 && part.some(({ key }) => key === '*')
  const guarantees = { order, volatileRows: taint.rows, volatileShape: hasRandomColumns(tokens) } as const
  if (!taint.everyColumn && !isVolatile(tokens, taint.columns) && !takesAll(tokens))
    return { ...guarantees, volatileColumns: [] }

  const branches = branchesOf(tokens)
  const lists = branches.map(selectList)
  const isListed = lists.every((list) => list && list.length === (table.format ? lists[0] : table.names)?.length)
  const everyColumn = isListed ? branches.some((part) => taintOf(part, tables).everyColumn) : taint.everyColumn
  const byPlace = (index: number): boolean =>
    lists.some((list) => {
      const item = list?.[index] ?? []
      return isVolatile(item, taint.columns) || (takesAll(item) && item.some(({ key }) => key === 'SELECT'))
    })
  // A column is named by its alias, or else by its expression.
  const byName = (name: string): boolean =>
    taint.columns.has(name) || isVolatile(tokenize(name), taint.columns) || (!isListed && name.includes('_subquery'))
  const isColumnVolatile = (index: number, name?: string): boolean =>
    everyColumn || (isListed && byPlace(index)) || (name === undefined ? !isListed : byName(name))
  if (table.format) return { ...guarantees, volatileColumns: [true], isColumnVolatile }
  return { ...guarantees, volatileColumns: table.names.map((name, index) => isColumnVolatile(index, name)) }
}

/** A LIMIT that the result does not reach has picked no rows. */
function withoutIdleLimit(tokens: Token[], rows: number): Token[] {
  const at = tokens.findIndex(({ key }) => key === 'LIMIT')
  const isIdle =
    at >= 0 &&
    Number(tokens[at + 1]?.value) > rows &&
    /^(?:FORMAT|SETTINGS)$/.test(tokens[at + 2]?.key ?? 'FORMAT') &&
    topLevel(tokens).includes(tokens[at] as Token)
  return isIdle ? tokens.toSpliced(at, 2) : tokens
}
