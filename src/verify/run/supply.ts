// Keeps track of which of a page's tables are whole, as its statements succeed or fail.
import { rowSourceOf } from '../../analysis/row-source.ts'
import { objectsUsed, renamesIn, sourcesOf, type TableName } from '../../analysis/tables-read.ts'
import type { Input } from '../../examples/inputs/choose.ts'
import { generatesMany } from '../../sql/size.ts'
import { hasClause, nameAt, type Statement, TABLE_OBJECTS } from '../../sql/statement.ts'
import type { Blame } from '../../verdict/report.ts'
import { asRows, type Lack, lackOfRows, worstOf } from './lack.ts'
import { CREATES, noTables, type PageTable } from './page-tables.ts'
import type { PlannedStep } from './plan.ts'
import { lacksIn } from './spread.ts'
import type { Survey } from './survey.ts'

export interface Supply {
  /** The current database. */
  database(): string
  tables(): PageTable[]
  find(name: TableName): PageTable | undefined
  wasDropped(name: TableName): boolean
  /** The tables that a statement uses, and those that its views and dictionaries read. */
  usedBy(statement: Statement): TableName[]
  /** Those of them that the page has made. */
  madeFor(statement: Statement): PageTable[]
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

const CHANGES_ROWS = /^(?:INSERT|UPDATE|DELETE|TRUNCATE|OPTIMIZE)$/
const ALTERS_ROWS = /^(?:UPDATE|DELETE|PARTITION|PART|MATERIALIZE|CLEAR)$/

export function trackSupply(first: PlannedStep, survey: Survey, isExternal: (name: TableName) => boolean): Supply {
  const made = noTables(first)
  const { tables, others, functions, feeds, temporary, now, resolved, keyOf, find, make } = made
  const { lackOf, lackOfName, lackOfSources } = lacksIn(made, survey, isExternal)
  const dropped = new Set<string>()
  const emptied = (isTruncated: boolean): PageTable['empty'] => ({
    index: now.index,
    blame: blameOf(now.step),
    isTruncated,
  })

  function isHeavy(statement: Statement): boolean {
    return generatesMany(statement.tokens) || objectsUsed(statement).some((name) => find(name)?.isLarge)
  }

  function create(sql: string, statement: Statement, target: TableName): void {
    const { rows, sources, merges, fills } = rowSourceOf(statement)
    if (statement.tokens[1]?.key === 'TEMPORARY') temporary.set(target.name, now.database)
    const { object, tokens } = statement
    const hasColumns = tokens.some(({ key }) => key === 'DEFAULT' || key === 'MATERIALIZED' || key === 'ALIAS')
    const copied = rows === 'copied' ? lackOfSources(statement) : undefined
    const isLarge = rows !== 'inserted' && isHeavy(statement)
    const empty = emptied(false)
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
      ...(rows === 'copied' && { filledAt: now.index }),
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
      Object.assign(target, {
        empty: undefined,
        filledAt: now.index,
        lack: worstOf([target.lack, lack && asRows(lack)]),
      })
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
    if (verb === 'USE') now.database = target.name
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
        empty: emptied(true),
      })
    else if (verb === 'INSERT' || (verb === 'ALTER' && tokens.some(({ key }) => key === 'FROM')))
      fill(table, lackOfSources(statement), isHeavy(statement))
    else if (table && (verb === 'DELETE' || verb === 'UPDATE' || verb === 'ALTER')) {
      const lack = lackOfSources(statement)
      if (lack && !table.empty) table.lack = worstOf([table.lack, asRows(lack)])
    }
    if (verb === 'INSERT' && table && history && sourcesOf(statement).length === 0) table.history = [...history, sql]
    const filled = tokens.some(({ key }) => key === 'GENERATERANDOM') && find(target)
    if (filled) filled.isGenerated = true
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
      if (verb === 'USE' && others.has(target.name)) now.database = target.name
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
    database: () => now.database,
    tables: () => [...tables.values()],
    find,
    usedBy,
    madeFor: (statement) => usedBy(statement).flatMap((name) => find(name) ?? []),
    mayHaveMoreRows: ({ filledAt = now.lastLoading }) => filledAt < now.lastLoading,
    wasDropped: (name) => dropped.has(keyOf(name)),
    begin(step, index, inputs) {
      Object.assign(now, { step, index })
      if (step.context?.followsLoading) now.lastLoading = index
      now.lent = new Map(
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
