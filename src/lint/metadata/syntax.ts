// What a function's syntax lines promise. They are not SQL: square brackets mark what is optional.
import type { FunctionEntity } from '../../catalog/schema.ts'
import { depthChange, isName, listAt, type Token, tokenize } from '../../sql/tokens.ts'
import type { CallShape } from '../probe.ts'

const PARTNERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' }
/** Each optional part doubles the calls to try. */
const MOST_OPTIONAL = 10

/** The first bracket or quote that has no partner, and the line that holds it. */
export function unbalancedIn(syntax: string): { mark: string; line: string } | undefined {
  const open: Token[] = []
  const at = ({ start }: Token): { mark: string; line: string } => {
    const line = syntax.slice(syntax.lastIndexOf('\n', start) + 1).split('\n', 1)[0] ?? ''
    return { mark: syntax.charAt(start), line: line.trim() }
  }
  for (const token of tokenize(syntax)) {
    if (token.type === 'string' && !/.['’$]$/s.test(syntax.slice(token.start, token.end))) return at(token)
    if (depthChange(token) > 0) open.push(token)
    if (depthChange(token) >= 0) continue
    const last = open.pop()
    if (last?.key !== PARTNERS[token.key]) return at(last && token.key === ')' ? last : token)
  }
  return open[0] && at(open.at(-1) ?? open[0])
}

/** Each number of arguments that the syntax allows for certain. A series such as `x[, ...]` counts as far as it is written. */
export function promisedCalls({ syntax, name }: FunctionEntity): CallShape[] {
  if (unbalancedIn(syntax)) return []
  const tokens = tokenize(syntax)
  const calls = new Map<number, CallShape>()
  for (const [index, token] of tokens.entries()) {
    const startsLine = !syntax.slice(syntax.lastIndexOf('\n', token.start) + 1, token.start).trim()
    if (token.value !== name || !startsLine) continue
    const lineEnd = tokens.findIndex((next, at) => at > index && isAfterCall(syntax, tokens, index, at, next))
    const written = tokens.slice(index + 1, lineEnd < 0 ? undefined : lineEnd)
    if (written.filter(({ key }) => key === '[').length > MOST_OPTIONAL) continue
    for (const variant of variantsOf(written)) {
      const call = shapeOf(name, variant)
      if (call && !calls.has(call.arguments)) calls.set(call.arguments, call)
    }
  }
  return [...calls.values()].sort((a, b) => a.arguments - b.arguments)
}

/** A call ends with its line, unless a bracket is still open there. */
function isAfterCall(syntax: string, tokens: readonly Token[], from: number, at: number, next: Token): boolean {
  return (
    syntax.slice(tokens[at - 1]?.end, next.start).includes('\n') &&
    tokens.slice(from, at).reduce((depth, token) => depth + depthChange(token), 0) === 0
  )
}

/** The tokens with and without each optional part. */
function variantsOf(tokens: readonly Token[]): Token[][] {
  const start = tokens.findIndex(({ key }) => key === '[')
  if (start < 0) return [[...tokens]]
  const end = closerOf(tokens, start)
  const [before, inside, after] = [tokens.slice(0, start), tokens.slice(start + 1, end), tokens.slice(end + 1)]
  const isSeries = inside.some(({ key }) => key === '.' || key === '…')
  // `f(s, [a, b, ...])` may mean an array, or more arguments. Either way one more is allowed.
  const mayBeArray =
    isSeries &&
    /^[(,]$/.test(before.at(-1)?.key ?? '') &&
    inside[0]?.key !== ',' &&
    inside.at(-1)?.key !== ',' &&
    inside[1]?.key !== '('
  const choices = mayBeArray ? listAt(inside, 0).slice(0, 1) : isSeries ? [[]] : [[], inside]
  return choices.flatMap((choice) => variantsOf([...before, ...choice, ...after]))
}

/** Nothing for a call in the manner of SQL, such as `CAST(x AS T)`, which the parser rewrites. */
function shapeOf(name: string, tokens: readonly Token[]): CallShape | undefined {
  if (tokens[0]?.key !== '(') return undefined
  const second = closerOf(tokens, 0) + 1
  const starts = tokens[second]?.key === '(' ? [0, second] : [0]
  const lists = starts.map((start) =>
    listAt(tokens, start + 1).filter((item) => item.some(({ key }) => !/^[.…]$/.test(key))),
  )
  if (lists.flat().some((item) => item.some((token, at) => isName(token) && isName(item[at + 1])))) return undefined
  const [first = [], last] = lists
  return { name, parameters: last ? first.length : 0, arguments: (last ?? first).length }
}

function closerOf(tokens: readonly Token[], start: number): number {
  let depth = 0
  return tokens.findIndex((token, at) => {
    if (at >= start) depth += depthChange(token)
    return at >= start && depth === 0
  })
}
