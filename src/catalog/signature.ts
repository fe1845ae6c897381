// Reads syntax lines, such as `quantile([level])(x[, ...])`. They are not SQL: brackets mark what is optional.
import { isName, type Token, tokenize } from '../sql/tokens.ts'

export interface Call {
  /** `level` in `quantile(level)(x)`. Empty for a call with one pair of brackets. */
  parameters: string[]
  arguments: string[]
}

/** Each call in `syntax` to one of `names`. */
export function callsIn(syntax: string, names: readonly string[]): Call[] {
  const tokens = tokenize(syntax)
  const wanted = names.map((name) => name.toUpperCase())
  return tokens.flatMap((token, index) => {
    if (!wanted.includes(token.key)) return []
    const first = listFrom(tokens, index + 1)
    const second = first && listFrom(tokens, first.end)
    if (!first) return []
    return second ? { parameters: first.names, arguments: second.names } : { parameters: [], arguments: first.names }
  })
}

/**
 * The argument names in the round brackets at `start`. Left out are default values (`y` in `x = y`), and the name that
 * ends a series (`xN` in `x1, ..., xN`).
 */
function listFrom(tokens: Token[], start: number): { names: string[]; end: number } | undefined {
  let index = start
  while (tokens[index]?.key === '[' || tokens[index]?.key === ']') index++
  if (tokens[index]?.key !== '(') return undefined
  const names: string[] = []
  for (let depth = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token
    depth += token.key === '(' ? 1 : token.key === ')' ? -1 : 0
    if (depth === 0) break
    const before = tokens
      .slice(Math.max(0, index - 3), index)
      .map(({ key }) => key)
      .join('')
    const isType = /^[A-Z]/.test(token.value) && tokens[index + 1]?.key === '('
    if (isName(token) && !isType && !/(?:=|(?:\.\.|…)[,[]*)$/.test(before)) names.push(token.value)
  }
  return { names, end: index + 1 }
}

/** The names that the calls take, each once. */
export function namesIn(calls: readonly Call[]): string[] {
  return [...new Set(calls.flatMap((call) => [...call.parameters, ...call.arguments]))]
}

/** `arr1`, `arrN`, `arr_2` and `arrs` all stand for the same argument. */
export function stem(name: string): string {
  return name.replace(/(?<=.)(?:_?\d+|_?[NM]|_[nmi]|\p{Lm}|(?<=\w\w)s)(?=_|$)/gu, '').toLowerCase()
}

export function stemsOf(text: string): string[] {
  return (text.match(/[\p{L}_][\p{L}\d_]*/gu) ?? []).map(stem)
}
