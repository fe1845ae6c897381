// A dictionary that reads a table of its own server logs in anew: as `default` with no password, unless it says otherwise.
// On a throwaway server that user has a random password, which a page cannot know.

import { listAt, quoteString, type Token, tokenize } from '../../sql/tokens.ts'
import type { Session } from './host.ts'

/** Gives the password to each such dictionary of one session, and keeps it out of what SHOW CREATE prints. */
export function lettingDictionariesIn(ask: Session['ask'], password: string): Session['ask'] {
  const printed = new RegExp(String.raw` PASSWORD \\?'(\[HIDDEN\]|${password})\\?'(?=\))`, 'g')
  let isAdded = false
  return async (original, ...rest) => {
    const sql = withPassword(original, password)
    isAdded ||= sql !== original && !/\bPASSWORD\s+''/i.test(original)
    const reply = await ask(sql, ...rest)
    return isAdded && 'text' in reply ? { ...reply, text: reply.text.replace(printed, '') } : reply
  }
}

/** A source that names another server, user or password is left as it is. */
export function withPassword(sql: string, password: string): string {
  if (!/^\s*(CREATE|ATTACH|REPLACE)\b[^(]*\bDICTIONARY\b/i.test(sql)) return sql
  const tokens = tokenize(sql)
  const at = tokens.findIndex(({ key }, index) => key === 'SOURCE' && tokens[index + 2]?.key === 'CLICKHOUSE')
  const words = at >= 0 && tokens[at + 3]?.key === '(' ? listAt(tokens, at + 4).flat() : []
  const argument = (name: string): Token | undefined => words.find((_, index) => words[index - 1]?.key === name)
  const [given, last] = [argument('PASSWORD'), words.at(-1)]
  const isElsewhere = words.some(({ type, value }) => type !== 'string' && /^(host|port|name)$/i.test(value))
  if (!last || isElsewhere || given?.value || (argument('USER')?.value ?? 'default') !== 'default') return sql
  return given
    ? sql.slice(0, given.start) + quoteString(password) + sql.slice(given.end)
    : `${sql.slice(0, last.end)} PASSWORD ${quoteString(password)}${sql.slice(last.end)}`
}
