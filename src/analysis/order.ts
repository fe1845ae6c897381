import type { Guarantees } from '../results/compare/comparison.ts'
import { listAt, ofQueries, spelled, type Token, tokenize, topLevel } from '../sql/tokens.ts'
import { selectList } from './select-list.ts'

const AFTER_ORDER = /^(?:WITH|LIMIT|OFFSET|SETTINGS|FORMAT|UNION)$/
const DIRECTION = /^(?:ASC|DESC|NULLS|FIRST|LAST)$/

/** What a query promises about the order of its rows. */
export function orderOf(tokens: Token[], columns: readonly string[]): Guarantees['order'] {
  if (tokens[0]?.key === 'EXPLAIN') return { keys: undefined }
  if (sortsIn(tokens).length === 0) return 'unspecified'
  const spellings = columns.map((name) => spelled(tokenize(name)))
  const keys = sortKeysOf(tokens)
    .map(spelled)
    .map((key) => (/^\d+$/.test(key) ? Number(key) - 1 : Math.max(columns.indexOf(key), spellings.indexOf(key))))
  return { keys: keys.length && keys.every((key) => key in columns) ? keys : undefined }
}

/** The query with its sort keys as further columns. Undefined where adding a column could change its rows. */
export function withSortKeys(sql: string, tokens: Token[]): string | undefined {
  const items = selectList(tokens)
  const top = topLevel(tokens)
  const end = top.find(({ key }) => key === 'FROM' || key === 'ORDER')
  const keys = sortKeysOf(tokens).map((key) => (key[0]?.type === 'number' && items?.[Number(spelled(key)) - 1]) || key)
  if (!end || keys.length === 0 || top.some(({ key }) => /^(?:DISTINCT|UNION|INTERSECT|FILL)$/.test(key)))
    return undefined
  const added = keys.map((key, index) => `, (${sql.slice(key[0]?.start, key.at(-1)?.end)}) AS chdoc_key_${index}`)
  return `${sql.slice(0, end.start)}${added.join('')} ${sql.slice(end.start)}`
}

/** The places of the ORDER BY of queries. That of a window orders no rows. */
function sortsIn(tokens: Token[]): number[] {
  return ofQueries(tokens, 'ORDER').filter((index) => tokens[index + 1]?.key === 'BY')
}

/** The expressions that the outermost query sorts by. */
function sortKeysOf(tokens: Token[]): Token[][] {
  const top = new Set(topLevel(tokens))
  const outer = sortsIn(tokens).findLast((index) => top.has(tokens[index] as Token))
  if (outer === undefined) return []
  const end = tokens.findIndex((token, index) => index > outer && AFTER_ORDER.test(token.key) && top.has(token))
  return listAt(tokens.slice(outer + 2, end < 0 ? undefined : end), 0).map((key) =>
    key.filter((token) => !(DIRECTION.test(token.key) && top.has(token))),
  )
}
