// The tables and dictionaries that a statement names, as far as its tokens tell.
import { nameAt, type Statement, TABLE_OBJECTS } from '../sql/statement.ts'
import { depthChange, isName, listAt, ofQueries, type Token, tokenize, topLevel } from '../sql/tokens.ts'

export interface TableName {
  database: string | undefined
  name: string
}

const ENDS_FROM =
  /^(?:ARRAY|PREWHERE|WHERE|GROUP|HAVING|WINDOW|QUALIFY|ORDER|LIMIT|OFFSET|SETTINGS|FORMAT|UNION|EXCEPT|INTERSECT|SELECT|USING|INTO|FROM|;)$/

/** The tables that a statement reads. With `withCalls`, also table functions, which may be views with parameters. */
export function tablesRead(tokens: readonly Token[], withCalls = false): TableName[] {
  // A name that WITH defines hides a table only after its own definition, unless it is recursive.
  const isRecursive = tokens.some(({ key }) => key === 'RECURSIVE')
  const defined = new Map<string, number>()
  for (const [index, { value }] of tokens.entries())
    if (tokens[index + 1]?.key === 'AS' && tokens[index + 2]?.key === '(' && !defined.has(value))
      defined.set(
        value,
        isRecursive
          ? 0
          : (listAt(tokens, index + 3)
              .at(-1)
              ?.at(-1)?.end ?? 0),
      )
  const froms = ofQueries(tokens, 'FROM').filter((index) => !/^(?:FILL|DISTINCT)$/.test(tokens[index - 1]?.key ?? ''))
  const joins = ofQueries(tokens, 'JOIN').filter((index) => tokens[index - 1]?.key !== 'ARRAY')
  return [...froms, ...froms.flatMap((index) => commasAfter(tokens, index)), ...joins].flatMap((index) => {
    const table = nameAt(tokens, index + 1)
    if (!table) return []
    const isCall = tokens[index + (table.database ? 4 : 2)]?.key === '('
    const isDefined = !table.database && table.token.start >= (defined.get(table.name) ?? Number.POSITIVE_INFINITY)
    return (withCalls || !isCall) && !isDefined ? [{ database: table.database, name: table.name }] : []
  })
}

/** The places of the commas that join tables in the FROM clause at `from`. */
function commasAfter(tokens: readonly Token[], from: number): number[] {
  const commas: number[] = []
  for (let at = from + 1, depth = 0; at < tokens.length && depth >= 0; at++) {
    const token = tokens[at] as Token
    if (depth === 0 && ENDS_FROM.test(token.key) && tokens[at - 1]?.key !== '.') break
    if (depth === 0 && token.key === ',') commas.push(at)
    depth += depthChange(token)
  }
  return commas
}

/** The pairs of names in a RENAME or an EXCHANGE. */
export function renamesIn({ verb, tokens }: Statement): [from: TableName, to: TableName][] {
  if (verb !== 'RENAME' && verb !== 'EXCHANGE') return []
  return tokens.flatMap(({ key }, at): [TableName, TableName][] => {
    const from = nameAt(tokens, at - (tokens[at - 2]?.key === '.' ? 3 : 1))
    const to = key === 'TO' || key === 'AND' ? nameAt(tokens, at + 1) : undefined
    return from && to ? [[from, to]] : []
  })
}

const TAKES_NAME = /^(?:dict(?:Get|Has|IsIn)\w*|joinGet(?:OrNull)?|dictionary)$/i
const DESCRIBES = /^(?:SHOW|DESC|DESCRIBE|EXISTS|CHECK)$/
const BEFORE_DESCRIBED =
  /^(?:SHOW|DESC|DESCRIBE|EXISTS|CHECK|CREATE|TEMPORARY|TABLE|VIEW|DICTIONARY|FULL|COLUMNS|INDEX|INDEXES|FROM)$/
const NO_TABLE = /^(?:SELECT|WITH|PARTITION|NULL|TRUE|FALSE)$/

/** The tables and dictionaries that a statement takes rows or columns from: also after IN, and by name in a call. */
export function sourcesOf({ tokens, verb, object }: Statement): TableName[] {
  const sources = tablesRead(tokens)
  const add = (index: number): void => {
    const name = nameAt(tokens, index)
    const isCall = name && tokens[tokens.indexOf(name.token, index) + 1]?.key === '('
    if (name && !isCall && !NO_TABLE.test(name.token.key)) sources.push({ database: name.database, name: name.name })
  }
  const isAlias = ({ value }: Token): boolean =>
    tokens.some(
      (token, at) =>
        token.value === value && (/^(?:AS|\])$/.test(tokens[at - 1]?.key ?? '') || tokens[at + 1]?.key === 'AS'),
    )
  for (const [index, token] of tokens.entries()) {
    const [next, argument] = [tokens[index + 1], tokens[index + 2]]
    if (token.key === 'IN' && isName(next) && !isAlias(next)) add(index + 1)
    if (verb === 'ALTER' && token.key === 'FROM') add(index + 1)
    if (token.key === 'MERGETREEINDEX' && tokens[index + 4])
      sources.push({
        database: argument?.type === 'string' ? argument.value : undefined,
        name: secondArgument(tokens, index + 2),
      })
    if (next?.key !== '(' || !TAKES_NAME.test(token.value)) continue
    if (argument?.type === 'string') sources.push(splitName(argument.value))
    else add(index + 2)
  }
  if (DESCRIBES.test(verb) && !tokens.some(({ key }) => key === 'SELECT' || key === 'TABLES' || key === 'DATABASE')) {
    const at = tokens.findIndex(({ key }) => !BEFORE_DESCRIBED.test(key))
    if (verb !== 'SHOW' || at > 1) add(at)
  }
  if (verb !== 'CREATE' && verb !== 'REPLACE') return sources
  const top = topLevel(tokens)
  // `CREATE TABLE copy AS original`.
  const as = top.find(({ key }) => key === 'AS')
  if (as && object === 'TABLE') add(tokens.indexOf(as) + 1)
  return object === 'DICTIONARY' ? [...sources, ...dictionarySources(tokens)] : sources
}

/** What must exist for a statement to run: its sources, and the table that it changes. */
export function objectsUsed(statement: Statement): TableName[] {
  const { verb, object, target } = statement
  const changes = target && TABLE_OBJECTS.has(object) && !/^(?:CREATE|REPLACE|ATTACH|DROP)$/.test(verb)
  return [...(changes ? [{ database: target.database, name: target.name }] : []), ...sourcesOf(statement)]
}

export function splitName(text: string): TableName {
  const [, database, name = ''] = /^(?:([^.]+)\.)?(.*)$/s.exec(text.replaceAll('`', '')) ?? []
  return { database, name }
}

/** The second argument of the call whose arguments start at `from`. */
function secondArgument(tokens: readonly Token[], from: number): string {
  return listAt(tokens, from)[1]?.[0]?.value ?? ''
}

function dictionarySources(tokens: readonly Token[]): TableName[] {
  const source = tokens.slice(tokens.findIndex(({ key }) => key === 'SOURCE'))
  const given = (word: string): string | undefined => source.find((_, at) => source[at - 1]?.key === word)?.value
  const [name, query] = [given('TABLE'), given('QUERY')]
  return query ? tablesRead(tokenize(query)) : name ? [{ database: given('DB'), name }] : []
}
