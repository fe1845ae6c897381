// The tables and other objects that a page has made so far, and where on the page its run has got to.
import type { RowSource } from '../../analysis/row-source.ts'
import type { TableName } from '../../analysis/tables-read.ts'
import type { Blame } from '../../verdict/report.ts'
import type { Lack } from './lack.ts'
import type { PlannedStep } from './plan.ts'

/** A table, view or dictionary that the page has made, or has tried to. */
export interface PageTable extends TableName {
  lack?: Lack
  /** Nothing has gone into it since this step created or truncated it. */
  empty?: { index: number; blame: Blame; isTruncated: boolean }
  /** What it reads whenever it is read. */
  reads: Pick<RowSource, 'sources' | 'merges'>
  /** What it reads for the defaults of its columns, whenever rows go in. */
  looksUp?: TableName[]
  /** The last step that put rows into it. */
  filledAt?: number
  /** How often rows were put into it. */
  fillings?: number
  /** It has a TTL, so its rows depend on the day. */
  expires?: boolean
  /** It has rows from `generateRandom`, whose seed gives other values on another number of threads. */
  isGenerated?: boolean
  isLarge?: boolean
  /** The statements that made it what it is, while they are only its CREATE and rows given inline. */
  history?: string[]
  /** The page's last few earlier definitions of it, the latest first. */
  earlier?: string[]
  definition?: string
}

export interface PageTables {
  /** By `keyOf`. */
  tables: Map<string, PageTable>
  /** Databases, SQL functions, users and the like that could not be made, by name. */
  others: Map<string, Lack>
  /** What each SQL function of the page reads. */
  functions: Map<string, TableName[]>
  /** The page's materialized views, each with the tables that it reads and the one that it fills. */
  feeds: Map<string, { sources: TableName[]; fills: TableName }>
  /** The database in which each temporary table was made. Its name finds it from any other. */
  temporary: Map<string, string>
  now: {
    database: string
    step: PlannedStep
    index: number
    /** The last step before which the page tells of loading data. */
    lastLoading: number
    /** The tables that this step takes from boxes. */
    lent: Map<string, Lack | undefined>
  }
  resolved(name: TableName): TableName
  keyOf(name: TableName): string
  find(name: TableName): PageTable | undefined
  make(name: TableName, fields?: Partial<PageTable>): PageTable
}

export const CREATES = /^(?:CREATE|REPLACE|ATTACH)$/

export const writtenAs = ({ database, name }: TableName): string => (database ? `${database}.${name}` : name)

export function noTables(step: PlannedStep): PageTables {
  const [tables, temporary] = [new Map<string, PageTable>(), new Map<string, string>()]
  const now = { database: 'default', step, index: 0, lastLoading: -1, lent: new Map() }
  const resolved = ({ database: given, name }: TableName): TableName => ({
    database: given ?? temporary.get(name) ?? now.database,
    name,
  })
  const keyOf = (name: TableName): string => writtenAs(resolved(name))
  const find = (name: TableName): PageTable | undefined => tables.get(keyOf(name))
  const make = (name: TableName, fields: Partial<PageTable> = {}): PageTable => {
    const table = { ...resolved(name), reads: { sources: [], merges: [] }, ...fields }
    tables.set(keyOf(name), table)
    return table
  }
  return {
    tables,
    others: new Map(),
    functions: new Map(),
    feeds: new Map(),
    temporary,
    now,
    resolved,
    keyOf,
    find,
    make,
  }
}
