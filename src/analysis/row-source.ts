// What a CREATE says about where a table's rows will come from.
import { hasClause, nameAt, type Statement } from '../sql/statement.ts'
import { listAt, type Token, topLevel } from '../sql/tokens.ts'
import { sourcesOf, type TableName } from './tables-read.ts'

export interface RowSource {
  /** `inserted`: it starts empty. `copied`: from its query, once. `live`: from `sources`, or from nowhere on the page. */
  rows: 'inserted' | 'copied' | 'live'
  sources: TableName[]
  /** Patterns of the names of more sources. */
  merges: string[]
  /** The table that a materialized view fills: another, or itself. */
  fills?: TableName
}

const STORES_ROWS = /MergeTree$|Log$|^(?:Memory|Join|Set|Null|EmbeddedRocksDB|KeeperMap)$/
/** The places of the database and the table among the arguments of engines that stand in front of another table. */
const FRONTS: Record<string, number> = { Distributed: 1, Buffer: 0, Alias: -1, Dictionary: -1 }

export function rowSourceOf(statement: Statement): RowSource {
  const { tokens, object, target } = statement
  const top = topLevel(tokens)
  const after = (key: string): number => tokens.indexOf(top.find((token) => token.key === key) as Token) + 1
  const read = { sources: sourcesOf(statement), merges: mergesIn(tokens) }
  if (hasClause(statement, 'MATERIALIZED', 'VIEW')) {
    const to = after('TO') < after('AS') && after('TO') > 0 ? nameAt(tokens, after('TO')) : undefined
    return { ...read, rows: 'live', fills: to ?? target }
  }
  if (object !== 'TABLE') return { ...read, rows: 'live' }

  const at = after('ENGINE') + Number(tokens[after('ENGINE')]?.key === '=')
  const engine = at > 0 ? (tokens[at]?.value ?? '') : ''
  if (Object.hasOwn(FRONTS, engine)) {
    const given = listAt(tokens, at + 2).map((item) => (item.at(-1)?.key === ')' ? undefined : item.at(-1)?.value))
    const place = FRONTS[engine] ?? 0
    const [database, name = ''] = place < 0 ? [given.at(-2), given.at(-1)] : given.slice(place)
    return { rows: 'live', sources: [{ database: database || undefined, name }], merges: [] }
  }
  if (engine && !STORES_ROWS.test(engine)) return { ...read, rows: 'live' }
  // `AS other` copies only the columns, and so does `EMPTY AS SELECT`.
  const copiesColumns =
    after('AS') === 0 ||
    hasClause(statement, 'EMPTY') ||
    (!hasClause(statement, 'CLONE') && isTableAt(tokens, after('AS')))
  return { ...read, rows: copiesColumns ? 'inserted' : 'copied' }
}

/** The patterns that `merge()` and the Merge engine are given. */
export function mergesIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ key }, index) =>
    key === 'MERGE' && tokens[index + 1]?.key === '(' ? (listAt(tokens, index + 2).at(-1)?.[0]?.value ?? []) : [],
  )
}

/** Only a short pattern without nested repeats is tried, as it comes from the page. Any other is taken to match. */
export function isMerged(pattern: string, name: string): boolean {
  try {
    return pattern.length > 100 || /\)[*+{]/.test(pattern) || new RegExp(pattern).test(name)
  } catch {
    return true
  }
}

function isTableAt(tokens: readonly Token[], index: number): boolean {
  const name = nameAt(tokens, index)
  const next = name && tokens[tokens.indexOf(name.token, index) + 1]
  return name !== undefined && !/^(?:SELECT|WITH|FROM)$/.test(name.token.key) && next?.key !== '('
}
