// What a query's own text says about its columns.
import { listAt, spelled, type Token, tokenize, topLevel } from '../sql/tokens.ts'

const ENDS_LIST = /^(?:FROM|WHERE|GROUP|ORDER|LIMIT|SETTINGS|UNION|INTO|HAVING)$/
const SPREADS = /^(?:COLUMNS|UNTUPLE)$/

/** The queries that a UNION joins, or the one query. */
export function branchesOf(tokens: Token[]): Token[][] {
  const cuts = topLevel(tokens).flatMap((token) => (token.key === 'UNION' ? tokens.indexOf(token) : []))
  return [-1, ...cuts].map((cut, index) => tokens.slice(cut + 1, cuts[index]))
}

/** An expression a column. Undefined where `*` or the like hides them. */
export function selectList(tokens: Token[]): Token[][] | undefined {
  const top = topLevel(tokens)
  const first = top.findIndex(({ key }) => key === 'SELECT')
  if (first < 0) return undefined
  const end = top.find(
    ({ key }, at) =>
      at > first &&
      top[at - 1]?.key !== 'AS' &&
      (ENDS_LIST.test(key) || (key === 'FORMAT' && top[at + 1]?.type === 'word' && top[at + 1]?.key !== 'AS')),
  )
  const items = listAt(tokens.slice(tokens.indexOf(top[first] as Token) + 1, end && tokens.indexOf(end)), 0)
  const spreads = (item: Token[]): boolean =>
    item.some(({ key }, at) => SPREADS.test(key) || (key === '*' && /^(?:\.|DISTINCT)$/.test(item[at - 1]?.key ?? '.')))
  return items.some(spreads) ? undefined : items
}

/** Whether these are the names that the query gives its columns. Undefined where its text does not tell. */
export function namesColumns(sql: string, names: readonly string[]): boolean | undefined {
  const items = selectList(tokenize(sql))
  const isNamed = (item: Token[], name = ''): boolean =>
    item.at(-1)?.value === name || spelled(item) === spelled(tokenize(name))
  return items && items.length === names.length && items.every((item, index) => isNamed(item, names[index]))
}
