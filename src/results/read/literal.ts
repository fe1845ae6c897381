// Arrays, tuples, maps and JSON as printed. Numbers stay text, since JSON.parse would round large ones.

import { LIMITS } from '../../project/limits.ts'
import { unescapeSql } from '../../sql/tokens.ts'

export interface Leaf {
  /** Its quote mark, if it has one. */
  quote: string
  value: string
}

export interface Group {
  bracket: string
  /** In braces, keys and values alternate. */
  items: Literal[]
}

export type Literal = (Leaf | Group) & { source: string }

const CLOSERS: Record<string, string> = { '[': ']', '(': ')', '{': '}' }
const SPACE = /\s*/y
const QUOTED = /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"/sy
const BARE = /[^,()[\]{}]+/y
const BARE_KEY = /[^,:()[\]{}]+/y

/** The values that stand one after another in the text. Undefined where it is anything else. */
export function parseLiterals(text: string): Literal[] | undefined {
  let at = 0
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at
    const found = pattern.exec(text)?.[0]
    at += found?.length ?? 0
    return found
  }
  const skip = (mark: string): boolean => {
    take(SPACE)
    const found = text[at] === mark
    if (found) at++
    return found
  }

  function literal(depth: number, isKey = false): Literal | undefined {
    take(SPACE)
    const [start, bracket] = [at, text.charAt(at)]
    const closer = CLOSERS[bracket]
    if (!closer) {
      const quoted = take(QUOTED)
      if (quoted) return { quote: bracket, value: unquote(quoted), source: quoted }
      const bare = take(isKey ? BARE_KEY : BARE)?.trim()
      return bare ? { quote: '', value: bare, source: bare } : undefined
    }
    if (depth >= LIMITS.nesting) return undefined
    at++
    const items: Literal[] = []
    while (!skip(closer)) {
      const isValue = bracket === '{' && items.length % 2 === 1
      if (items.length > 0 && !skip(isValue ? ':' : ',')) return undefined
      const item = literal(depth + 1, bracket === '{' && !isValue)
      if (!item) return undefined
      items.push(item)
    }
    return bracket === '{' && items.length % 2 ? undefined : { bracket, items, source: text.slice(start, at) }
  }

  const literals: Literal[] = []
  for (take(SPACE); at < text.length; take(SPACE)) {
    const item = literal(0)
    if (!item) return undefined
    literals.push(item)
  }
  return literals
}

export function parseLiteral(text: string): Literal | undefined {
  const literals = parseLiterals(text)
  return literals?.length === 1 ? literals[0] : undefined
}

/** The keys and values of a map or a JSON object. */
export function entriesOf(literal: Literal | undefined): [string, Literal][] {
  if (!literal || !('items' in literal) || literal.bracket !== '{') return []
  return literal.items.flatMap((key, index): [string, Literal][] => {
    return index % 2 ? [] : [['value' in key ? key.value : key.source, literal.items[index + 1] as Literal]]
  })
}

function unquote(quoted: string): string {
  try {
    if (quoted.startsWith('"')) return JSON.parse(quoted)
  } catch {}
  return unescapeSql(quoted.slice(1, -1))
}
