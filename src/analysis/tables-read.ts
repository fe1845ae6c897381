import { nameAt } from '../sql/statement.ts'
import type { Token } from '../sql/tokens.ts'
import { ofQueries } from '../sql/tokens.ts'

export interface TableName {
  database: string | undefined
  name: string
}

/** The tables that a statement reads. */
export function tablesRead(tokens: readonly Token[]): TableName[] {
  const isSubquery = (index: number): boolean => tokens[index + 1]?.key === 'AS' && tokens[index + 2]?.key === '('
  const defined = new Set(tokens.filter((_, index) => isSubquery(index)).map(({ value }) => value))
  return [...ofQueries(tokens, 'FROM'), ...ofQueries(tokens, 'JOIN')].flatMap((index) => {
    const table = /^(ARRAY|FILL|DISTINCT)$/.test(tokens[index - 1]?.key ?? '') ? undefined : nameAt(tokens, index + 1)
    const isCall = tokens[index + 2]?.key === '('
    return table && !isCall && !defined.has(table.name) ? [{ database: table.database, name: table.name }] : []
  })
}
