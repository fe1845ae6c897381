// Picks by their tokens the few statements that may name a missing column. To ask about all would take as long as verify.
import { objectsUsed, type TableName } from '../../analysis/tables-read.ts'
import { parseStatement, type Statement } from '../../sql/statement.ts'
import { isName, listAt, quoteName, type Token } from '../../sql/tokens.ts'
import { queryIn } from '../probe.ts'

export interface Suspect {
  /** What to send to have the statement's columns resolved. */
  question: string
  /** The names that nothing in the statement or in its tables explains. */
  names: Set<string>
  /** The columns of its tables, and its own aliases. */
  candidates: Set<string>
  /** The names of the session's tables that it uses. */
  tables: string[]
}

/** Their one column is known without a look at any data. */
const GENERATORS: Record<string, string> = { numbers: 'number', numbers_mt: 'number', zeros: 'zero' }
/** Keywords, literals, virtual columns, and the usual types and engines. */
const NO_COLUMN =
  /^(?:[A-Z_]{2,}|true|false|inf|nan|_\w+|U?Int\d+|Float\d+|String|Date(?:Time|32)?|Bool|IPv[46]|\w*MergeTree|Memory|Null|\w*Log)$/
const BEFORE_TABLE = /^(?:FROM|JOIN|TABLE|INTO|EXISTS)$/
const BEFORE_OTHER_NAME = /^(?:INDEX|PROJECTION|CONSTRAINT|TYPE|FORMAT|OVER|WINDOW|APPLY|CLUSTER|\{|:)$/

/** `columnsIn` gives nothing for a table that is not known. */
export function suspectOf(
  normal: string,
  statement: Statement,
  columnsIn: (table: TableName) => string[] | undefined,
): Suspect | undefined {
  const { verb, object, tokens } = statement
  const query = queryIn(normal)
  const changes = !query && object === 'TABLE' && /^(?:INSERT|ALTER|DELETE|UPDATE)$/.test(verb)
  const creates = !query && object === 'TABLE' && verb === 'CREATE' && tokens.some(({ type }) => type === 'quoted')
  const asked = query ? parseStatement(query) : statement
  const [read, tables] = [asked.tokens, objectsUsed(asked)]
  const generated = read.flatMap(({ value }, at) =>
    read[at + 1]?.key === '(' && Object.hasOwn(GENERATORS, value) ? (GENERATORS[value] as string) : [],
  )
  const columns = tables.map(columnsIn)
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

/** The columns that a CREATE or an ALTER declares. Where they come from a query, any name in it may be one. */
export function columnsOf({ tokens }: Statement): string[] {
  const isDeclared = !tokens.some(({ key }) => key === 'SELECT' || key === 'RENAME')
  return isDeclared ? definedIn(tokens, true) : tokens.filter(isName).map(({ value }) => value)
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

function mayBeColumn(tokens: readonly Token[], at: number): boolean {
  const [before, token, after] = [tokens[at - 1], tokens[at] as Token, tokens[at + 1]]
  if (!isName(token) || NO_COLUMN.test(token.value) || /^[(.]$/.test(after?.key ?? '')) return false
  // The engine spells `IN other_table` with brackets.
  if (tokens[at - 2]?.key === 'IN' && before?.key === '(' && after?.key === ')') return false
  const isTable = BEFORE_TABLE.test(tokens[before?.key === '.' ? at - 3 : at - 1]?.value ?? '')
  const isType = before?.type === 'quoted' && token.type === 'word'
  const isSetting = after?.key === '=' && tokens.slice(0, at).some(({ key }) => /^SETTINGS?$/.test(key))
  return !isTable && !isType && !isSetting && !BEFORE_OTHER_NAME.test(before?.value ?? '')
}
