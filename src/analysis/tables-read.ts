// The tables and dictionaries that a statement names, as far as its tokens tell.
import { nameAt, type Statement, TABLE_OBJECTS } from '../sql/statement.ts'
import { isName, listAt, ofQueries, type Token, tokenize, topLevel } from '../sql/tokens.ts'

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
    tokens.some((token, at) => token.value === value && (tokens[at - 1]?.key === 'AS' || tokens[at + 1]?.key === 'AS'))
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
