import * as z from 'zod'
import { Settings } from '../project/config.ts'
import { didYouMean } from '../project/diagnostic.ts'
import { listAt, quoteString, tokenize } from '../sql/tokens.ts'

export interface Directives {
  /** The reason. */
  skip?: string
  volatile?: boolean
  unordered?: boolean
  /** A code or a name. Empty for any error. */
  error?: string
  /** Values are SQL. */
  settings?: Record<string, string>
  /** SQL, and the names of fixtures, in the order that they run. */
  setup?: ({ sql: string } | { fixture: string })[]
  /** Starts afresh: a new session and an empty database. */
  reset?: boolean
}

const FIXTURE_NAME = /^[\w-]+(?:[./][\w-]+)*$/
const FixtureName = z.string().regex(FIXTURE_NAME, 'a fixture is named by its path under content/fixtures/')

/** What a page may put under `chdoc:` in its front matter. */
export const PageOptions = z.strictObject({
  skip: z.union([z.boolean(), z.string()]).optional().describe('Do not run the page, and why.'),
  settings: z.union([Settings, z.string()]).optional().describe('ClickHouse settings for every example.'),
  fixture: z
    .union([FixtureName, z.array(FixtureName)])
    .optional()
    .describe('Files under content/fixtures/ to run first.'),
  timezone: z.string().min(1).optional().describe('The time zone, instead of UTC.'),
})
export type PageOptions = z.infer<typeof PageOptions>

/** Each gives what its arguments mean, or a string that says what is wrong with them. */
const READERS: Record<string, (args: string) => Directives | string> = {
  skip: (reason) => ({ skip: reason || 'no reason is given' }),
  volatile: () => ({ volatile: true }),
  unordered: () => ({ unordered: true }),
  reset: () => ({ reset: true }),
  error: (error) =>
    /^\w*$/.test(error) ? { error } : 'Give one error code or name, as in "error 153" or "error ILLEGAL_DIVISION".',
  setup: (sql) => (sql ? { setup: [{ sql }] } : 'Put its SQL on the next lines, inside the comment.'),
  fixture(args) {
    const names = args.split(/[\s,]+/)
    return names.every((name) => FIXTURE_NAME.test(name))
      ? { setup: names.map((fixture) => ({ fixture })) }
      : 'Name a file under content/fixtures/, as in "fixture sales".'
  },
  settings(args) {
    const pairs = listAt(tokenize(args), 0)
    const isPair = ([name, equals, ...value]: (typeof pairs)[number]): boolean =>
      name?.type === 'word' && equals?.key === '=' && (value.length === 1 || /^[-[{(]$/.test(value[0]?.key ?? ''))
    if (pairs.length === 0 || !pairs.every(isPair)) return `Write them as in "settings a=1, b='x'".`
    return {
      settings: Object.fromEntries(pairs.map((pair) => [pair[0]?.value, args.slice(pair[2]?.start, pair.at(-1)?.end)])),
    }
  },
}

/** What follows `chdoc:` in a comment, if it is a directive. */
export function directiveIn(comment: string): string | undefined {
  return /^chdoc\s*:\s*(.*)$/is.exec(comment)?.[1]
}

/** Whether a comment would be a directive, had it a colon after `chdoc`. */
export function lacksColon(comment: string): boolean {
  return Object.hasOwn(READERS, /^chdoc\s+(\w+)/i.exec(comment)?.[1] ?? '')
}

/** Adds one directive to others. Gives a message where it is mistaken. */
export function addDirective(directives: Directives, text: string): Directives | string {
  const [, name = '', args = ''] = /^(\S*)\s*(.*)$/s.exec(text.trim()) ?? []
  const names = Object.keys(READERS)
  if (!names.includes(name))
    return `Unknown directive "${name}".${didYouMean(name, names) || ` The directives are: ${names.join(', ')}.`}`
  const read = READERS[name]?.(args) ?? {}
  if (typeof read === 'string') return `The "${name}" directive is mistaken. ${read}`
  const merged = { ...directives, ...read }
  if (read.settings) merged.settings = { ...directives.settings, ...read.settings }
  if (read.setup) merged.setup = [...(directives.setup ?? []), ...read.setup]
  return merged
}

export function settingsAsSql(settings: Settings): Record<string, string> {
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [
      name,
      typeof value === 'string' ? quoteString(value) : String(Number(value)),
    ]),
  )
}

/** A page's options as directives for the whole of it. */
export function pageDirectives({ skip, settings = {}, fixture = [], timezone }: PageOptions): Directives | string {
  const own =
    typeof settings === 'string' ? addDirective({}, `settings ${settings}`) : { settings: settingsAsSql(settings) }
  if (typeof own === 'string') return own
  return {
    skip: skip === true ? 'the page is skipped' : skip || undefined,
    settings: { ...own.settings, ...(timezone && settingsAsSql({ session_timezone: timezone })) },
    setup: [fixture].flat().map((name) => ({ fixture: name })),
  }
}
