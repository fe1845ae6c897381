// Keeps track of which of a page's tables are whole. A lack spreads through whatever reads the table.
import { isMerged, mergesIn, type RowSource, rowSourceOf } from '../../analysis/row-source.ts'
import { objectsUsed, renamesIn, sourcesOf, type TableName, tablesRead } from '../../analysis/tables-read.ts'
import { SYSTEM_DATABASE } from '../../analysis/taint.ts'
import { FIXED_TABLE } from '../../analysis/volatile.ts'
import type { Input } from '../../examples/inputs/choose.ts'
import { rowsGenerated } from '../../sql/size.ts'
import { hasClause, nameAt, type Statement, TABLE_OBJECTS } from '../../sql/statement.ts'
import type { Blame } from '../../verdict/report.ts'
import { type Lack, lackOfRows, worstOf } from './lack.ts'
import type { PlannedStep } from './plan.ts'
import type { Survey } from './survey.ts'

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
  isLarge?: boolean
  /** The statements that made it what it is, while they are only its CREATE and rows given inline. */
  history?: string[]
  /** The page's last few earlier definitions of it, the latest first. */
  earlier?: string[]
  definition?: string
}

export interface Supply {
  /** The current database. */
  database(): string
  tables(): PageTable[]
  find(name: TableName): PageTable | undefined
  wasDropped(name: TableName): boolean
  /** The tables that a statement uses, and those that its views and dictionaries read. */
  usedBy(statement: Statement): TableName[]
  /** `inputs` are tables that this step alone takes from boxes. */
  begin(step: PlannedStep, index: number, inputs: readonly Input[]): void
  lackOf(statement: Statement): Lack | undefined
  lackOfTable(table: PageTable): Lack | undefined
  /** Whether the page tells of loading data after it has last put rows into this table. */
  mayHaveMoreRows(table: PageTable): boolean
  /** Whether it generates very many rows, or reads a table that was filled so. */
  isHeavy(statement: Statement): boolean
  /** Takes in a statement that has succeeded. */
  done(sql: string, statement: Statement): void
  /** Takes in a statement that had no effect. `lackOf` tells what a table lacks for that. */
  fail(statement: Statement, lackOf: (name: string, missing: Lack['missing']) => Lack): void
}

const MANY_ROWS = 1e7
const CREATES = /^(?:CREATE|REPLACE|ATTACH)$/
const CHANGES_ROWS = /^(?:INSERT|UPDATE|DELETE|TRUNCATE|OPTIMIZE)$/
const ALTERS_ROWS = /^(?:UPDATE|DELETE|PARTITION|PART|MATERIALIZE|CLEAR)$/
const NEEDS_NO_ROWS = /^(?:DESC|DESCRIBE|SHOW|EXISTS|EXPLAIN (?:AST|SYNTAX|QUERY))\b/
/** System tables that tell of definitions, and the columns in them that tell of the data all the same. */
const [DEFINITIONS, AMOUNT] = [/^(?:tables|columns|databases)$/i, /rows|bytes|parts|marks/]

export const writtenAs = ({ database, name }: TableName): string => (database ? `${database}.${name}` : name)

/** `isExternal` tells the tables that the configuration says live elsewhere. */
export function trackSupply(survey: Survey, isExternal: (name: TableName) => boolean): Supply {
  const tables = new Map<string, PageTable>()
  /** Databases, SQL functions, users and the like that could not be made, by name. */
  const others = new Map<string, Lack>()
  /** What each SQL function of the page reads. */
  const functions = new Map<string, TableName[]>()
  /** The page's materialized views, each with the tables that it reads and the one that it fills. */
  const feeds = new Map<string, { sources: TableName[]; fills: TableName }>()
  const dropped = new Set<string>()
  let lent = new Map<string, Lack | undefined>()
  let [database, index, lastLoading] = ['default', 0, -1]
  let step: PlannedStep

  /** The database in which each temporary table was made. Its name finds it from any other. */
  const temporary = new Map<string, string>()
  const resolved = ({ database: given, name }: TableName): TableName => ({
    database: given ?? temporary.get(name) ?? database,
    name,
  })
  const keyOf = (name: TableName): string => writtenAs(resolved(name))
  const find = (name: TableName): PageTable | undefined => tables.get(keyOf(name))
  const make = (name: TableName, fields: Partial<PageTable> = {}): PageTable => {
    const table = { ...resolved(name), reads: { sources: [], merges: [] }, ...fields }
    tables.set(keyOf(name), table)
    return table
  }

  function tablesIn({ sources, merges }: PageTable['reads']): TableName[] {
    const merged = merges.flatMap((pattern) => [...tables.values()].filter(({ name }) => isMerged(pattern, name)))
    return [...sources, ...merged]
  }

  function emptiness({ name, empty }: PageTable): Lack | undefined {
    // A structured example must stand alone, so its empty table is meant to be empty. So is one that is filled later.
    if (!empty || !step.context) return undefined
    if (lastLoading <= empty.index && (empty.isTruncated || survey.isFilledAfter(name, index))) return undefined
    return lackOfRows('never-filled', name, `the page creates the table ${name}, and puts no rows into it`, empty.blame)
  }

  function lackOfName(name: TableName, seen = new Set<string>()): Lack | undefined {
    const [key, table] = [keyOf(name), find(name)]
    if (lent.has(key) || seen.has(key)) return lent.get(key)
    seen.add(key)
    if (isExternal(name) || isExternal(resolved(name))) {
      const lack = lackOfRows(
        'external',
        writtenAs(name),
        `verify.external says that ${writtenAs(name)} lives elsewhere`,
      )
      return table && table.lack?.missing !== 'structure' ? lack : { ...lack, missing: 'structure' }
    }
    if (!table) return others.get(name.database ?? database)
    const read = tablesIn(table.reads).map((source) => lackOfName(source, seen))
    // A table that was also filled directly does not need the source of its view to have rows.
    const fed = [...feeds.values()].flatMap(({ sources, fills }) => (keyOf(fills) === key ? sources : []))
    const unfed = fed.flatMap((source) => {
      const lack = lackOfName(source, seen)
      return lack && (table.empty || lack.excuse?.rule !== 'never-filled') ? asRows(lack) : []
    })
    return worstOf([table.lack, ...read, ...unfed, fed.length ? undefined : emptiness(table)])
  }

  /** A system table tells of the tables that the query names in strings, or else of all. */
  function lackOfSystemTable({ name }: TableName, { tokens }: Statement): Lack | undefined {
    if (FIXED_TABLE.test(name)) return undefined
    const strings = new Set(tokens.flatMap(({ type, value }) => (type === 'string' ? value : [])))
    const named = [...tables.values()].filter((table) => [...strings].some((text) => isLike(text, table.name)))
    const lack = worstOf((named.length ? named : [...tables.values()]).map((table) => lackOfName(table)))
    const needsRows = !DEFINITIONS.test(name) || tokens.some(({ key, value }) => key === '*' || AMOUNT.test(value))
    const isAboutTables = named.length > 0 || /parts|tables|columns|dictionaries|mutations|projection/i.test(name)
    return lack && isAboutTables && (needsRows || lack.missing === 'structure') ? asRows(lack) : undefined
  }

  function lackOfSources(statement: Statement): Lack | undefined {
    const called = functions.size ? statement.tokens.flatMap(({ value }) => functions.get(value) ?? []) : []
    const views = tablesRead(statement.tokens, true).filter(find)
    const read = tablesIn({
      sources: [...sourcesOf(statement), ...called, ...views],
      merges: mergesIn(statement.tokens),
    })
    return worstOf(
      read.map((name) =>
        SYSTEM_DATABASE.test(name.database ?? database) ? lackOfSystemTable(name, statement) : lackOfName(name),
      ),
    )
  }

  function lackOf(statement: Statement): Lack | undefined {
    const { verb, tokens, target } = statement
    const isChanged = target !== undefined && !CREATES.test(verb) && TABLE_OBJECTS.has(statement.object)
    const before = isChanged ? lackOfName(target) : undefined
    const own = verb === 'INSERT' && before?.excuse?.rule === 'never-filled' ? undefined : before
    const isRemade = (name: string): boolean => CREATES.test(verb) && name === target?.name
    const named = others.size ? tokens.map(({ value }) => (isRemade(value) ? undefined : others.get(value))) : []
    const lack = worstOf([lackOfSources(statement), own, others.get(database), ...named])
    const needsRows = !NEEDS_NO_ROWS.test(`${tokens[0]?.key} ${tokens[1]?.key}`)
    return needsRows || lack?.missing === 'structure' ? lack : undefined
  }

  function isHeavy(statement: Statement): boolean {
    return rowsGenerated(statement.tokens) >= MANY_ROWS || objectsUsed(statement).some((name) => find(name)?.isLarge)
  }

  function create(sql: string, statement: Statement, target: TableName): void {
    const { rows, sources, merges, fills } = rowSourceOf(statement)
    if (statement.tokens[1]?.key === 'TEMPORARY') temporary.set(target.name, database)
    const { object, tokens } = statement
    const hasColumns = tokens.some(({ key }) => key === 'DEFAULT' || key === 'MATERIALIZED' || key === 'ALIAS')
    const copied = rows === 'copied' ? lackOfSources(statement) : undefined
    const isLarge = rows !== 'inserted' && isHeavy(statement)
    const empty = { index, blame: blameOf(step), isTruncated: false }
    const reads = fills
      ? { sources: fills.name === target.name ? [] : [resolved(fills)], merges: [] }
      : { sources: sources.map(resolved), merges }
    const { definition, earlier = [] } = find(target) ?? {}
    make(target, {
      definition: rows === 'inserted' ? sql : undefined,
      earlier: [...(definition ? [definition] : []), ...earlier].slice(0, 3),
      lack: copied && asRows(copied),
      isLarge,
      expires: object === 'TABLE' && statement.tokens.some(({ key }) => key === 'TTL'),
      ...(rows === 'copied' && { filledAt: index }),
      ...(rows === 'inserted' && hasColumns && { looksUp: sources.map(resolved) }),
      ...(rows === 'live' && { reads }),
      ...(rows === 'inserted' && { empty }),
      ...(rows !== 'live' && sources.length === 0 && { history: [sql] }),
    })
    if (fills?.name === target.name && !hasClause(statement, 'POPULATE')) (find(target) as PageTable).empty = empty
    if (fills) feeds.set(keyOf(target), { sources: sources.map(resolved), fills: resolved(fills) })
  }

  /** What goes into a Buffer or a Distributed table lands in the one behind it, and materialized views pass it on. */
  function fill(table: PageTable | undefined, lack: Lack | undefined, isLarge: boolean): void {
    const reached = new Set(table ? [table, ...table.reads.sources.flatMap((source) => find(source) ?? [])] : [])
    for (const target of reached) {
      const looked = worstOf((target.looksUp ?? []).map((name) => lackOfName(name)))
      lack = worstOf([lack, looked])
      Object.assign(target, { empty: undefined, filledAt: index, lack: worstOf([target.lack, lack && asRows(lack)]) })
      target.isLarge ||= isLarge
      target.fillings = (target.fillings ?? 0) + 1
      for (const { sources, fills } of feeds.values()) {
        const next = sources[0] && find(sources[0]) === target && find(fills)
        if (!next) continue
        const joined = worstOf(sources.slice(1).map((name) => lackOfName(name)))
        next.lack = worstOf([next.lack, joined && asRows(joined)])
        reached.add(next)
      }
    }
  }

  function rename(statement: Statement): void {
    const { verb } = statement
    for (const [from, to] of renamesIn(statement)) {
      const [moved, other] = [find(from), find(to)]
      tables.delete(keyOf(from))
      if (moved) make(to, { ...moved, ...resolved(to), history: undefined })
      if (other && verb === 'EXCHANGE') make(from, { ...other, ...resolved(from), history: undefined })
    }
  }

  function done(sql: string, statement: Statement): void {
    const { verb, object, target, tokens } = statement
    if (!target) return
    if (verb === 'USE') database = target.name
    if (!TABLE_OBJECTS.has(object)) {
      if (CREATES.test(verb)) others.delete(target.name)
      if (verb === 'CREATE' && object === 'FUNCTION')
        functions.set(target.name, [
          ...sourcesOf(statement),
          ...tokens.flatMap(({ value }) => functions.get(value) ?? []),
        ])
      if (verb !== 'DROP' || object !== 'DATABASE') return
      for (const [key, table] of tables) if (table.database === target.name) tables.delete(key)
      return
    }
    const table = find(target)
    const history = table?.history
    if (table) table.history = undefined
    if ((verb === 'CREATE' || verb === 'REPLACE') && object !== 'INDEX') create(sql, statement, target)
    else if (verb === 'RENAME' || verb === 'EXCHANGE') rename(statement)
    else if (verb === 'DROP' && object !== 'INDEX') drop(target)
    else if (verb === 'TRUNCATE' && table && table.lack?.missing !== 'structure')
      Object.assign(table, {
        lack: undefined,
        isLarge: false,
        empty: { index, blame: blameOf(step), isTruncated: true },
      })
    else if (verb === 'INSERT' || (verb === 'ALTER' && tokens.some(({ key }) => key === 'FROM')))
      fill(table, lackOfSources(statement), isHeavy(statement))
    else if (table && (verb === 'DELETE' || verb === 'UPDATE' || verb === 'ALTER')) {
      const lack = lackOfSources(statement)
      if (lack && !table.empty) table.lack = worstOf([table.lack, asRows(lack)])
    }
    if (verb === 'INSERT' && table && history && sourcesOf(statement).length === 0) table.history = [...history, sql]
    const to = tokens.findIndex(({ key }, at) => verb === 'ALTER' && key === 'TABLE' && tokens[at - 1]?.key === 'TO')
    const moved = to < 0 ? undefined : nameAt(tokens, to + 1)
    if (moved) fill(find(moved), lackOfName(target), false)
  }

  function drop(name: TableName): void {
    tables.delete(keyOf(name))
    feeds.delete(keyOf(name))
    dropped.add(keyOf(name))
    temporary.delete(name.name)
  }

  function fail(statement: Statement, lackFor: (name: string, missing: Lack['missing']) => Lack): void {
    const { verb, object, target, tokens } = statement
    if (verb === 'RESTORE' || verb === 'RENAME' || verb === 'EXCHANGE' || verb === 'UNDROP') {
      const named = tokens.flatMap(
        ({ key }, at) => (/^(?:TABLES?|AS|TO|AND)$/.test(key) && nameAt(tokens, at + 1)) || [],
      )
      for (const name of named) make(name, { lack: lackFor(name.name, 'structure') })
      return
    }
    if (!target) return
    if (!TABLE_OBJECTS.has(object)) {
      const filtered =
        /^(?:ROW|POLICY|MASKING)$/.test(object) && nameAt(tokens, tokens.findLastIndex(({ key }) => key === 'ON') + 1)
      if (filtered) fill(find(filtered), lackFor(filtered.name, 'rows'), false)
      else if (CREATES.test(verb)) others.set(target.name, lackFor(target.name, 'structure'))
      // The reader is now in a database that the page could not make here.
      if (verb === 'USE' && others.has(target.name)) database = target.name
      return
    }
    const table = find(target)
    if (CREATES.test(verb) && object !== 'INDEX') {
      const { fills } = rowSourceOf(statement)
      make(target, { lack: lackFor(target.name, 'structure') })
      if (fills) fill(find(fills), lackFor(fills.name, 'rows'), false)
    } else if (CHANGES_ROWS.test(verb) || verb === 'ALTER' || verb === 'CREATE') {
      const isAboutRows = CHANGES_ROWS.test(verb) || tokens.some(({ key }) => ALTERS_ROWS.test(key))
      const lack = lackFor(target.name, table && isAboutRows ? 'rows' : 'structure')
      if (lack.missing === 'rows') fill(table, lack, false)
      else (table ?? make(target)).lack = worstOf([table?.lack, lack])
    }
  }

  function usedBy(statement: Statement): TableName[] {
    const used = objectsUsed(statement)
    const seen = new Set<PageTable | undefined>([undefined])
    for (const name of used) if (seen.size < seen.add(find(name)).size) used.push(...(find(name)?.reads.sources ?? []))
    return used
  }

  return {
    database: () => database,
    tables: () => [...tables.values()],
    find,
    usedBy,
    mayHaveMoreRows: ({ filledAt = lastLoading }) => filledAt < lastLoading,
    wasDropped: (name) => dropped.has(keyOf(name)),
    begin(next, at, inputs) {
      ;[step, index] = [next, at]
      if (step.context?.followsLoading) lastLoading = at
      lent = new Map(
        inputs.map(({ table: name, database, isSample, exists }) => {
          const lack = lackOfRows('sample', name, `the page shows only some rows of the table ${name}`)
          // Such a box may show only some of the columns too.
          return [keyOf({ database, name }), isSample ? { ...lack, missing: exists ? 'rows' : 'structure' } : undefined]
        }),
      )
    },
    lackOf,
    lackOfTable: (table) => lackOfName(table),
    isHeavy,
    done,
    fail,
  }
}

export function blameOf({ label, line }: PlannedStep): Blame {
  return { label, line }
}

function asRows(lack: Lack): Lack {
  return { ...lack, missing: 'rows' }
}

function isLike(text: string, name: string): boolean {
  const stem = text.replace(/^%|%$/g, '')
  return stem === text ? text === name : name.includes(stem)
}
