import type { Guarantees } from '../results/compare/comparison.ts'
import { listAt, ofQueries, spelled, type Token, tokenize, topLevel } from '../sql/tokens.ts'

const AFTER_ORDER = /^(?:WITH|LIMIT|OFFSET|SETTINGS|FORMAT|UNION)$/
const DIRECTION = /^(?:ASC|DESC|NULLS|FIRST|LAST)$/

/** What a query promises about the order of its rows. */
export function orderOf(tokens: Token[], columns: readonly string[]): Guarantees['order'] {
  if (tokens[0]?.key === 'EXPLAIN') return { keys: undefined }
  // The ORDER BY of a window orders no rows.
  const sorts = ofQueries(tokens, 'ORDER').filter((index) => tokens[index + 1]?.key === 'BY')
  if (sorts.length === 0) return 'unspecified'
  const top = topLevel(tokens)
  const outer = sorts.findLast((index) => top.includes(tokens[index] as Token))
  if (outer === undefined) return { keys: undefined }

  const end = tokens.findIndex((token, index) => index > outer && AFTER_ORDER.test(token.key) && top.includes(token))
  const spellings = columns.map((name) => spelled(tokenize(name)))
  const keys = listAt(tokens.slice(outer + 2, end < 0 ? undefined : end), 0)
    .map((key) => spelled(key.filter(({ key }) => !DIRECTION.test(key))))
    .map((key) => (/^\d+$/.test(key) ? Number(key) - 1 : Math.max(columns.indexOf(key), spellings.indexOf(key))))
  return { keys: keys.length && keys.every((key) => key in columns) ? keys : undefined }
}
