// Which statements of a page can bear on which, going by the names that they share. It errs towards yes.
import { nameAt, type Statement, TABLE_OBJECTS } from '../sql/statement.ts'
import { CLOCK_FUNCTION, FIXED_TABLE, VOLATILE_KEYWORD } from './volatile.ts'

export interface PageStatement {
  statement: Statement
  isExample: boolean
}

/**
 * The statements of the set-up that only change tables which no later example can read. With `trustsCreate`, a CREATE is
 * taken to succeed, and so to hide all that was done to an earlier table of its name.
 */
export function unreadSetUp(page: readonly PageStatement[], trustsCreate = false): Set<Statement> {
  const feeds = feedsOf(page)
  const wanted = new Set<string>()
  const unread = new Set<Statement>()
  const want = ({ tokens }: Statement): void => {
    const fresh = namesIn(tokens).filter((name) => !wanted.has(name))
    for (const name of fresh) wanted.add(name)
    for (const name of fresh) for (const feed of feeds.get(name) ?? []) want(feed)
    if (tokens.some((_, index) => listsTables(tokens, index))) wanted.add(EVERY_TABLE)
  }
  for (const { statement, isExample } of page.toReversed()) {
    const changed = tablesChanged(statement)
    const isRead = wanted.has(EVERY_TABLE) || changed.some((name) => wanted.has(name))
    if (isExample || isRead || changed.length === 0) want(statement)
    else unread.add(statement)
    if (trustsCreate && statement.verb === 'CREATE') wanted.delete(statement.target?.name ?? '')
  }
  return unread
}

/** The statements whose outcome may depend on the day: they read the clock, or a table that was given it or has a TTL. */
export function clockReaders(page: readonly PageStatement[]): Set<Statement> {
  const readers = new Set(page.map(({ statement }) => statement).filter(readsClock))
  if (readers.size === 0) return readers
  const mentions = new Map<string, Statement[]>()
  for (const { statement } of page) for (const name of namesIn(statement.tokens)) append(mentions, name, statement)
  for (const reader of readers) {
    for (const name of [reader.target?.name ?? '', ...tablesChanged(reader)]) {
      for (const statement of (name && mentions.get(name)) || []) readers.add(statement)
      mentions.delete(name)
    }
  }
  return readers
}

/** Stands among names for all the tables of the page. */
const EVERY_TABLE = '*'

function readsClock({ tokens }: Statement): boolean {
  return tokens.some(({ key }) => key === 'TTL' || CLOCK_FUNCTION.test(key.toLowerCase()) || VOLATILE_KEYWORD.test(key))
}

/** Names can stand in strings too: for a dictionary, its source, or a row of a system table. */
function namesIn(tokens: Statement['tokens']): string[] {
  return [
    ...new Set(tokens.flatMap(({ type, value }) => (type === 'symbol' ? [] : [value, ...value.split(/[^\w$]+/)]))),
  ]
}

function listsTables(tokens: Statement['tokens'], index: number): boolean {
  const [{ key = '' } = {}, next, name] = tokens.slice(index, index + 3)
  if (key === 'MERGE' || key === 'MERGETREEINDEX') return next?.key === '('
  if (key === 'SYSTEM' || key === 'INFORMATION_SCHEMA') return next?.key === '.' && !FIXED_TABLE.test(name?.value ?? '')
  return index === 0 && (key === 'USE' ? next?.key === 'SYSTEM' : key === 'SHOW' && next?.key !== 'CREATE')
}

/** Empty for a statement that changes anything but tables. */
function tablesChanged({ verb, object, target, tokens }: Statement): string[] {
  if (!target || !TABLE_OBJECTS.has(object)) return []
  if (verb === 'RENAME' || verb === 'EXCHANGE' || verb === 'DROP')
    return namesIn(tokens.slice(tokens.indexOf(target.token)).filter(({ key }) => !/^(?:TO|AND|SYNC)$/.test(key)))
  // A materialized view fills the table after its TO, and so does a partition that is moved.
  const filled = tokens.flatMap(({ key }, at) =>
    key === 'TO' ? (nameAt(tokens, at + (tokens[at + 1]?.key === 'TABLE' ? 2 : 1))?.name ?? []) : [],
  )
  // What goes into a Buffer or a Distributed table lands in one that its engine names.
  const engine = tokens.findIndex(({ key }) => key === 'BUFFER' || key === 'DISTRIBUTED' || key === 'ALIAS')
  return [target.name, ...filled, ...(engine < 0 || verb !== 'CREATE' ? [] : namesIn(tokens.slice(engine)))]
}

/** For each table, the definitions through which rows reach it later: of views, dictionaries and the like. */
function feedsOf(page: readonly PageStatement[]): Map<string, Statement[]> {
  const feeds = new Map<string, Statement[]>()
  for (const { statement } of page) {
    if (statement.verb === 'INSERT' || statement.verb === 'DROP') continue
    const names = statement.object === 'FUNCTION' ? [statement.target?.name ?? ''] : tablesChanged(statement)
    for (const name of names) append(feeds, name, statement)
  }
  return feeds
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (lists.has(key)) lists.get(key)?.push(item)
  else lists.set(key, [item])
}
