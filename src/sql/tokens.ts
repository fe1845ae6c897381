// ClickHouse's lexical forms. The guard's safety rests on ending each string and comment where the engine does.

export interface Token {
  type: 'word' | 'quoted' | 'string' | 'number' | 'symbol'
  /** A name or string without its quotes and escapes. */
  value: string
  /** For matching syntax: a word in upper case, or a symbol. Empty for the rest, which are never syntax. */
  key: string
  start: number
  end: number
}

const SPACE = /(?:[\s\u0085\u180e\u200b-\u200d\u2060]+|(?:--|\/\/|#[ !])[^\n]*)/y
const HEREDOC = /\$\w*\$/y
const WORD = /[A-Za-z_$][\w$]*/y
const NUMBER = /(?:\d[\d_]*(?:\.\d*)?(?:e[+-]?\d+)?)\w*/iy
const OPERATOR = /->|::|<=>|[<>!=]=|<>|\|\||./sy
const QUOTES: Record<string, [close: string, type: Token['type']]> = {
  "'": ["'", 'string'],
  '"': ['"', 'quoted'],
  '`': ['`', 'quoted'],
  '‘': ['’', 'string'],
  '“': ['”', 'quoted'],
}
const ESCAPES: Record<string, string> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  N: '',
  r: '\r',
  t: '\t',
  v: '\v',
}

/** The first token at or after `from`, past any space and comments. What is left open runs to the end. */
export function nextToken(sql: string, from: number): Token | undefined {
  let start = from
  for (;;) {
    const code = sql.charCodeAt(start)
    // Letters and digits, which most tokens start with.
    if (code > 47 && code < 127) break
    if (sql.startsWith('/*', start)) start = endOfComment(sql, start)
    else if (matches(SPACE, sql, start)) start = SPACE.lastIndex
    else break
  }
  if (start >= sql.length) return undefined
  const token = (type: Token['type'], end: number, value = sql.slice(start, end)): Token => {
    return { type, value, key: type === 'word' ? value.toUpperCase() : type === 'symbol' ? value : '', start, end }
  }

  const quote = QUOTES[sql.charAt(start)]
  if (quote) {
    const [close, type] = quote
    const escapes = close === sql[start]
    let end = start + 1
    while (end < sql.length && (sql[end] !== close || (escapes && sql[end + 1] === close))) {
      end += escapes && (sql[end] === '\\' || sql[end] === close) ? 2 : 1
    }
    const inside = sql.slice(start + 1, end)
    return token(type, Math.min(end + 1, sql.length), escapes ? unescapeSql(inside, close) : inside)
  }
  const tag = sql[start] === '$' && matches(HEREDOC, sql, start) && sql.slice(start, HEREDOC.lastIndex)
  const closing = tag ? sql.indexOf(tag, start + tag.length) : -1
  if (tag && closing >= 0) return token('string', closing + tag.length, sql.slice(start + tag.length, closing))
  if (matches(WORD, sql, start)) return token('word', WORD.lastIndex)
  if (matches(NUMBER, sql, start)) return token('number', NUMBER.lastIndex)
  matches(OPERATOR, sql, start)
  return token('symbol', OPERATOR.lastIndex)
}

export function tokenize(sql: string): Token[] {
  const tokens: Token[] = []
  for (let token = nextToken(sql, 0); token; token = nextToken(sql, token.end)) tokens.push(token)
  return tokens
}

export function unescapeSql(text: string, quote = ''): string {
  return text.replace(
    /\\x([\da-f]{2})|\\(.)|(['"`])\3/gis,
    (whole, hex?: string, letter?: string, doubled?: string) => {
      if (hex) return String.fromCharCode(Number.parseInt(hex, 16))
      if (doubled) return doubled === quote ? doubled : whole
      return ESCAPES[letter ?? ''] ?? (/[\\'"`/=]/.test(letter ?? '') ? (letter ?? '') : whole)
    },
  )
}

export function quoteString(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&')}'`
}

export function quoteName(name: string): string {
  return `\`${name.replace(/[\\`]/g, '\\$&')}\``
}

export function isName(token: Token | undefined): token is Token & { type: 'word' | 'quoted' } {
  return token?.type === 'word' || token?.type === 'quoted'
}

/** How a token changes the depth of brackets. */
export function depthChange({ key }: Token): number {
  return key === '(' || key === '[' || key === '{' ? 1 : key === ')' || key === ']' || key === '}' ? -1 : 0
}

/** The tokens that stand outside all brackets, and the brackets themselves. */
export function topLevel(tokens: readonly Token[]): Token[] {
  let depth = 0
  return tokens.filter((token) => {
    const before = depth
    depth += depthChange(token)
    return Math.min(before, depth) <= 0
  })
}

/** Splits at the commas outside brackets, from `from` up to the bracket that closes the list. */
export function listAt(tokens: readonly Token[], from: number): Token[][] {
  const items: Token[][] = [[]]
  for (let index = from, depth = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token
    depth += depthChange(token)
    if (depth < 0) break
    if (depth === 0 && token.key === ',') items.push([])
    else items.at(-1)?.push(token)
  }
  return items.filter((item) => item.length > 0)
}

/** An expression without its spaces and quotes, to compare it with a column's name. */
export function spelled(tokens: readonly Token[]): string {
  return tokens.map(({ value }) => value).join('')
}

function matches(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index
  return pattern.test(text)
}

function endOfComment(sql: string, start: number): number {
  const marks = /\/\*|\*\//g
  marks.lastIndex = start
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1
    if (depth === 0) return marks.lastIndex
  }
  return sql.length
}

/** The places of a keyword where it is a clause of a query, and not part of a call such as `extract(day FROM d)`. */
export function ofQueries(tokens: readonly Token[], keyword: string): number[] {
  const isQuery = [true]
  return tokens.flatMap((token, index) => {
    if (depthChange(token) > 0) isQuery.push(false)
    else if (depthChange(token) < 0) isQuery.pop()
    else if (token.key === 'SELECT') isQuery[isQuery.length - 1] = true
    return token.key === keyword && isQuery.at(-1) ? index : []
  })
}
