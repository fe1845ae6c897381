// What the text of a statement tells of the work that it makes.
import type { Token } from './tokens.ts'

const GENERATOR = /^(?:(?:NUMBERS|ZEROS)(?:_MT)?|GENERATE_?SERIES|GENERATERANDOM)$/

/** The most rows that it asks of a generator: by an argument of `numbers()` and the like, or by a LIMIT on one. */
export function rowsGenerated(tokens: readonly Token[]): number {
  if (!tokens.some(({ key }) => GENERATOR.test(key))) return 0
  let most = 0
  for (const [index, { key }] of tokens.entries()) {
    const isCall = GENERATOR.test(key) && key !== 'GENERATERANDOM' && tokens[index + 1]?.key === '('
    if (!isCall && key !== 'LIMIT') continue
    // The count is the last argument, and may be written as a product.
    let rows = 1
    for (let at = index + (isCall ? 2 : 1); tokens[at]?.type === 'number'; at += 2) {
      rows *= Number(tokens[at]?.value.replaceAll('_', ''))
      if (tokens[at + 1]?.key === ',') rows = 1
      else if (tokens[at + 1]?.key !== '*') break
    }
    most = Math.max(most, rows || 0)
  }
  return most
}

/** Whether it generates so many rows that it counts as heavy work. */
export function generatesMany(tokens: readonly Token[]): boolean {
  return rowsGenerated(tokens) >= 1e7
}
