// What a table or a statement lacks. A lack spreads through whatever reads the table that has it.
import { isMerged, mergesIn } from '../../analysis/row-source.ts'
import { sourcesOf, type TableName, tablesRead } from '../../analysis/tables-read.ts'
import { SYSTEM_DATABASE } from '../../analysis/taint.ts'
import { FIXED_TABLE } from '../../analysis/volatile.ts'
import { type Statement, TABLE_OBJECTS } from '../../sql/statement.ts'
import { asRows, type Lack, lackOfRows, worstOf } from './lack.ts'
import { CREATES, type PageTable, type PageTables, writtenAs } from './page-tables.ts'
import type { Survey } from './survey.ts'

export interface Lacks {
  lackOfName(name: TableName): Lack | undefined
  /** Of the tables that it reads. */
  lackOfSources(statement: Statement): Lack | undefined
  /** Also of the table that it changes, and of the other objects that it names. */
  lackOf(statement: Statement): Lack | undefined
}

const NEEDS_NO_ROWS = /^(?:DESC|DESCRIBE|SHOW|EXISTS|EXPLAIN (?:AST|SYNTAX|QUERY))\b/
/** System tables that tell of definitions, and the columns in them that tell of the data all the same. */
const [DEFINITIONS, AMOUNT] = [/^(?:tables|columns|databases)$/i, /rows|bytes|parts|marks/]

/** `isExternal` tells the tables that the configuration says live elsewhere. */
export function lacksIn(
  { tables, others, functions, feeds, now, resolved, keyOf, find }: PageTables,
  survey: Survey,
  isExternal: (name: TableName) => boolean,
): Lacks {
  function tablesIn({ sources, merges }: PageTable['reads']): TableName[] {
    const merged = merges.flatMap((pattern) => [...tables.values()].filter(({ name }) => isMerged(pattern, name)))
    return [...sources, ...merged]
  }

  function emptiness({ name, empty }: PageTable): Lack | undefined {
    // A structured example must stand alone, so its empty table is meant to be empty. So is one that is filled later.
    if (!empty || !now.step.context) return undefined
    if (now.lastLoading <= empty.index && (empty.isTruncated || survey.isFilledAfter(name, now.index))) return undefined
    return lackOfRows('never-filled', name, `the page creates the table ${name}, and puts no rows into it`, empty.blame)
  }

  function lackOfName(name: TableName, seen = new Set<string>()): Lack | undefined {
    const [key, table] = [keyOf(name), find(name)]
    if (now.lent.has(key) || seen.has(key)) return now.lent.get(key)
    seen.add(key)
    if (isExternal(name) || isExternal(resolved(name))) {
      const lack = lackOfRows(
        'external',
        writtenAs(name),
        `verify.external says that ${writtenAs(name)} lives elsewhere`,
      )
      return table && table.lack?.missing !== 'structure' ? lack : { ...lack, missing: 'structure' }
    }
    if (!table) return others.get(name.database ?? now.database)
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
        SYSTEM_DATABASE.test(name.database ?? now.database) ? lackOfSystemTable(name, statement) : lackOfName(name),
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
    const lack = worstOf([lackOfSources(statement), own, others.get(now.database), ...named])
    const needsRows = !NEEDS_NO_ROWS.test(`${tokens[0]?.key} ${tokens[1]?.key}`)
    return needsRows || lack?.missing === 'structure' ? lack : undefined
  }

  return { lackOfName, lackOfSources, lackOf }
}

function isLike(text: string, name: string): boolean {
  const stem = text.replace(/^%|%$/g, '')
  return stem === text ? text === name : name.includes(stem)
}
