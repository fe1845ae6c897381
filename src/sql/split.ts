// Splits SQL into statements, as people write it: often without semicolons, and with data inline.
import { startsData } from './statement.ts'
import { depthChange, nextToken, type Token } from './tokens.ts'

export interface Span {
  /** Without its terminator. The client's `\G` has become `FORMAT Vertical`. */
  sql: string
  start: number
  end: number
}

const OBJECT =
  '(?:OR REPLACE|TEMPORARY|TABLES?|(?:MATERIALIZED |LIVE |WINDOW )?VIEW|DATABASE|DICTIONAR(?:Y|IES)|FUNCTION|USER|ROLE|ROW POLICY|QUOTA|SETTINGS PROFILE|NAMED COLLECTION|WORKLOAD|RESOURCE|INDEX \\S+ ON)(?: |$)'
/** How statements begin, in the keys of their first tokens. A name, string or number has the key `_`. */
const OPENER = new RegExp(
  `^(?:${[
    '(?:\\( )*SELECT(?! [,=]| AS )(?: |$)',
    'WITH (?!(?:TOTALS|ROLLUP|CUBE|FILL|TIES|NAME|GRANT|CHECK|ADMIN|REPLACE|IMPLICIT)\\b)',
    'INSERT INTO ',
    'DELETE FROM ',
    'UPDATE \\w+ (?:\\. \\w+ )?(?:SET|ON) ',
    'SET \\w+ =',
    `(?:CREATE|ATTACH|DETACH|DROP|UNDROP|ALTER|RENAME|EXCHANGE|OPTIMIZE|CHECK|EXISTS|REPLACE) ${OBJECT}`,
    '(?:SHOW|USE|EXISTS|SYSTEM|TRUNCATE|GRANT|REVOKE|KILL|BACKUP|RESTORE) (?!AS |FROM )\\w',
    '(?:EXPLAIN|DESCRIBE|DESC) (?!AS |FROM |LIMIT |NULLS |COLLATE |WITH FILL|SETTINGS )[\\w(]',
  ].join('|')})`,
)
/** A statement cannot end on one of these. */
const UNFINISHED =
  /^(?:AS|UNION|ALL|DISTINCT|EXCEPT|INTERSECT|PARALLEL|WITH|QUERY|SELECT|FROM|JOIN|BY|AND|OR|NOT|IF|SHOW|DESCRIBE|[^\w)\]}*])$/
/** What INSERT or EXPLAIN may go on with, instead of a query. */
const ENDS_WAIT = /^(?:VALUES|FORMAT|INFILE|CREATE|ALTER|DROP)$/
const END_OF_DATA =
  /;[ \t]*(?=\n|$|--)|;(?=\s*(?:SELECT|INSERT) )|\n[ \t]*\n(?!\s*[{[\]}"])|\n(?=(?:SELECT|INSERT INTO|DROP TABLE|CREATE TABLE) )/g

/** These formats take all of a line as data. */
const KEEPS_SEMICOLON = /^(?:LINEASSTRING|RAWBLOB)$/

/** Whether a statement starts at the first token from `from`. */
export function opensStatement(text: string, from = 0): boolean {
  const keys: string[] = []
  for (let token = nextToken(text, from); token && keys.length < 6; token = nextToken(text, token.end))
    keys.push(token.key || '_')
  return OPENER.test(keys.join(' '))
}

export function splitSql(text: string): string[] {
  const statements: string[] = []
  for (let span = nextStatement(text, 0); span; span = nextStatement(text, span.end)) statements.push(span.sql)
  return statements
}

/** The first statement from `from`. It also ends before a line at whose first token `endsAt` is true. */
export function nextStatement(text: string, from: number, endsAt?: (offset: number) => boolean): Span | undefined {
  const tokens: Token[] = []
  const top = new Set<string>()
  let depth = 0
  let awaitsQuery = false
  const span = (end: number, suffix = '', last = tokens.at(-1)?.end): Span => {
    const start = tokens[0]?.start ?? from
    return { sql: text.slice(start, last) + suffix, start, end }
  }

  for (let token = nextToken(text, from); token; token = nextToken(text, token.end)) {
    const last = tokens.at(-1)
    if (token.key === ';' && !last) continue
    if (token.key === ';') return span(token.end)
    if (token.key === '\\' && last && /^[Gg](?!\w)/.test(text.slice(token.end, token.end + 2))) {
      return span(token.end + 1, top.has('FORMAT') || text[token.end] === 'g' ? '' : ' FORMAT Vertical')
    }
    if (last && text.slice(last.end, token.start).includes('\n')) {
      const isComplete =
        depth <= 0 && !awaitsQuery && !UNFINISHED.test(last.key) && !continues(tokens[0]?.key, top, token.key)
      if (
        endsAt?.(token.start) ||
        (isComplete &&
          token.type === 'word' &&
          !/^DESC[ \t]*(?:\n|--|#)/i.test(text.slice(token.start, token.end + 40)) &&
          opensStatement(text, token.start))
      )
        return span(last.end)
    }
    if (depth === 0) {
      if (token.key === 'SELECT' || (tokens[0]?.key !== 'WITH' && ENDS_WAIT.test(token.key))) awaitsQuery = false
      else if (/^(INSERT|EXPLAIN)$/.test(token.key) || (token.key === 'FROM' && !last)) awaitsQuery = true
      else if (token.key === 'WITH' && (!last || UNFINISHED.test(last.key))) awaitsQuery = true
      top.add(token.key)
    } else if (token.key === 'SELECT' && tokens[0]?.key !== 'WITH' && !top.has('WITH')) awaitsQuery = false
    depth += depthChange(token)
    tokens.push(token)
    if (depth === 0 && startsData(tokens) && !top.has('INFILE')) {
      END_OF_DATA.lastIndex = token.end + (/^\s*/.exec(text.slice(token.end, token.end + 200))?.[0].length ?? 0)
      const end = END_OF_DATA.exec(text)?.index ?? text.length
      const after = text[end] === ';' ? end + 1 : end
      const data = text.slice(token.end, KEEPS_SEMICOLON.test(token.key) ? after : end)
      return span(after, '', token.end + data.replace(/\n\s*$/, '').length)
    }
  }
  return tokens.length ? span(tokens.at(-1)?.end ?? text.length) : undefined
}

/** Words that open a statement, but are a clause of this one. */
function continues(verb: string | undefined, top: ReadonlySet<string>, word: string): boolean {
  if (word === 'SET') return (verb === 'UPDATE' && !top.has('SET')) || (top.has('TTL') && top.has('GROUP'))
  return (verb === 'GRANT' || verb === 'REVOKE') && !top.has('TO') && !top.has('FROM')
}
