// What a query promises about its result, given what the page has put into its tables.

import type { Guarantees } from '../results/compare/comparison.ts'
import type { Table } from '../results/table.ts'
import type { Statement } from '../sql/statement.ts'
import { type Token, tokenize, topLevel } from '../sql/tokens.ts'
import { orderOf } from './order.ts'
import { branchesOf, selectList } from './select-list.ts'
import { hasRandomColumns, isVolatile, type Taint, taintOf } from './taint.ts'

/** `tables` are those that the page has made. */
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
