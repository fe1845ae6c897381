// Finds columns that a table lacks. Tokens pick the few statements worth asking about, and the engine decides.
import { tablesRead } from '../../analysis/tables-read.ts'
import type { Catalog } from '../../catalog/schema.ts'
import type { Engine } from '../../engine/engine.ts'
import { didYouMean } from '../../project/diagnostic.ts'
import { parseStatement, type Statement } from '../../sql/statement.ts'
import { isName, listAt, quoteName, type Token } from '../../sql/tokens.ts'
import { probing, queryIn, withoutRows } from '../probe.ts'
import { isSlipOf, type NameFault } from './names.ts'

export interface ColumnFault extends NameFault {
  /** The index of the first statement that made one of its tables. */
  since: number
}

interface Suspect {
  /** What to send to have the statement's columns resolved. */
  question: string
  /** The names that nothing in the statement or in its tables explains. */
  names: Set<string>
  /** The columns of its tables, and its own aliases. */
  candidates: Set<string>
  /** The names of the session's tables that it uses. */
  tables: string[]
}

/** UNKNOWN_IDENTIFIER, and the errors of ALTER and INSERT for a missing column. */
const MISSING_COLUMN = new Set([47, 10, 16])
/** Their one column is known without a look at any data. */
const GENERATORS: Record<string, string> = { numbers: 'number', numbers_mt: 'number', zeros: 'zero' }

/** Gives a function from a session's normalised statements to the faults of each, by index. */
export function columnChecker(
  engine: Engine,
  { entities }: Catalog,
): (statements: readonly string[]) => Promise<Map<number, ColumnFault>> {
  const system = new Map(
    entities.flatMap((entity) =>
      entity.type === 'table' ? [[entity.name.replace(/^system\./, ''), entity.columns.map(({ name }) => name)]] : [],
    ),
  )

  /** `schema` holds the statements that made or changed each table so far. */
  function suspectOf(normal: string, statement: Statement, schema: Map<string, Statement[]>): Suspect | undefined {
    const { verb, object, tokens, target } = statement
    const query = queryIn(normal)
    const changes = !query && object === 'TABLE' && /^(?:INSERT|ALTER|DELETE|UPDATE)$/.test(verb)
    const creates = !query && object === 'TABLE' && verb === 'CREATE' && tokens.some(({ type }) => type === 'quoted')
    const read = query ? parseStatement(query).tokens : tokens
    const tables = changes && target ? [target] : tablesRead(read)
    const generated = read.flatMap(({ value }, at) =>
      read[at + 1]?.key === '(' && Object.hasOwn(GENERATORS, value) ? (GENERATORS[value] as string) : [],
    )
    const columns = tables.map(({ database, name }) =>
      database === 'system' ? system.get(name) : schema.get(name)?.flatMap((made) => columnsOf(made)),
    )
    // Without a table, a name is a stand-in for any column.
    if (columns.includes(undefined) || !(creates || ((query || changes) && tables.length + generated.length)))
      return undefined
    const candidates = new Set([...columns.flatMap((names) => names ?? []), ...generated, ...definedIn(read, !query)])
    const names = new Set(
      read.filter((token, at) => mayBeColumn(read, at) && !candidates.has(token.value)).map(({ value }) => value),
    )
    if (names.size === 0) return undefined
    return {
      question: query ? `DESCRIBE (${query})` : verb === 'INSERT' ? insertedColumns(statement) : normal,
      names,
      candidates,
      tables: tables.flatMap(({ database, name }) => (database === 'system' ? [] : name)),
    }
  }

  return async (statements) => {
    const schema = new Map<string, Statement[]>()
    const madeAt = new Map<string, number>()
    const suspects: (Suspect & { index: number; since: number })[] = []
    const wanted = new Set<string>()
    for (const [index, normal] of statements.entries()) {
      const statement = parseStatement(normal)
      const { verb, target, tokens } = statement
      const suspect = suspectOf(normal, statement, schema)
      if (suspect) {
        const made = suspect.tables.map((name) => madeAt.get(name) ?? index)
        suspects.push({ ...suspect, index, since: Math.min(index, ...made) })
        for (const { value } of tokens) wanted.add(value)
      }
      if (target && verb === 'CREATE') {
        schema.set(target.name, [statement])
        madeAt.set(target.name, index)
      } else if (target && verb === 'ALTER') schema.get(target.name)?.push(statement)
    }
    const faults = new Map<number, ColumnFault>()
    if (suspects.length === 0) return faults
    const setUp = statements.slice(0, (suspects.at(-1)?.index ?? 0) + 1).map((normal) => setUpFor(normal, wanted))
    await probing(engine, [...setUp.flat(), ...suspects.map(({ question }) => question)], async (ask) => {
      for (const [index, steps] of setUp.entries()) {
        const suspect = suspects.find((item) => item.index === index)
        const sent = suspect && !steps.includes(suspect.question) ? [suspect.question, ...steps] : steps
        for (const sql of sent) {
          const outcome = await ask(sql)
          if (sql !== suspect?.question || outcome.type !== 'error' || !MISSING_COLUMN.has(outcome.code)) continue
          const said = outcome.message.split(/ in scope | while processing|\. Maybe/i)[0]?.match(/[\p{L}\d_]+/gu)
          const name = said?.findLast((word) => suspect.names.has(word))
          if (!name) continue
          const message = `There is no column "${name}".${didYouMean(name, suspect.candidates)}`
          faults.set(index, { name, message, since: suspect.since, isStrange: !isSlipOf(name, suspect.candidates) })
        }
      }
    })
    return faults
  }
}

/** A view, or a table made from a query, declares none. Any name in it may then be a column. */
function columnsOf({ tokens }: Statement): string[] {
  const isDeclared = !tokens.some(({ key }) => key === 'SELECT' || key === 'RENAME')
  return isDeclared ? definedIn(tokens, true) : tokens.filter(isName).map(({ value }) => value)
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

function insertedColumns({ tokens, target }: Statement): string {
  const at = tokens.indexOf(target?.token as Token) + 1
  const columns = tokens[at]?.key === '(' ? listAt(tokens, at + 1) : []
  const spelt = (parts: readonly (string | undefined)[]): string =>
    parts.flatMap((part) => (part ? quoteName(part) : [])).join('.')
  const list = columns.map((item) => spelt(item.filter(isName).map(({ value }) => value)))
  return `DESCRIBE (SELECT ${list.join(', ') || 1} FROM ${spelt([target?.database, target?.name])})`
}

/** Aliases, the parameters of lambdas and, in a definition, its columns. */
function definedIn(tokens: readonly Token[], isDefinition: boolean): string[] {
  return tokens.flatMap((token, at) => {
    const [before, after] = [tokens[at - 1]?.key, tokens[at + 1]]
    let end = at + 1
    while (tokens[end]?.key === ',' && isName(tokens[end + 1])) end += 2
    const isParameter = after?.key === '->' || (tokens[end]?.key === ')' && tokens[end + 1]?.key === '->')
    const isAlias = before === 'AS' || (after?.key === 'AS' && tokens[at + 2]?.key === '(')
    const isColumn = isDefinition && token.type === 'quoted' && after?.type === 'word'
    return isName(token) && (isParameter || isAlias || isColumn) ? token.value : []
  })
}

/** Keywords, calls, tables, types, settings and the parts of a path are not. */
function mayBeColumn(tokens: readonly Token[], at: number): boolean {
  const [before, token, after] = [tokens[at - 1], tokens[at] as Token, tokens[at + 1]]
  const isInSettings = (): boolean =>
    after?.key === '=' && tokens.slice(0, at).some(({ key }) => /^SETTINGS?$/.test(key))
  return (
    isName(token) &&
    !/^(?:[A-Z_]{2,}|true|false|inf|nan|_\w+|U?Int\d+|Float\d+|String|Date(?:Time|32)?|Bool|IPv[46]|\w*MergeTree|Memory|Null|\w*Log)$/.test(
      token.value,
    ) &&
    !/^[(.]$/.test(after?.key ?? '') &&
    !/^(?:FROM|JOIN|TABLE|INTO|EXISTS|INDEX|PROJECTION|CONSTRAINT|TYPE|FORMAT|OVER|WINDOW|APPLY|CLUSTER|\{|:)$/.test(
      before?.value ?? '',
    ) &&
    !(before?.key === '.' && /^(?:FROM|JOIN|TABLE|INTO|EXISTS)$/.test(tokens[at - 3]?.value ?? '')) &&
    !(before?.type === 'quoted' && token.type === 'word') &&
    !isInSettings()
  )
}
