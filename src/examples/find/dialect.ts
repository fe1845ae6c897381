// Whether a page marks a piece of SQL as another product's.

export interface MarkedSql {
  sql: string
  /** The fence's info string. */
  info: string
  /** The paragraphs since the block before it, and all those of its section and of the sections that hold that. */
  gap: readonly string[]
  prose: readonly string[]
  /** The title of the tab that it is in, and its section's heading. */
  tab: string
  heading: string
  result: string
}

const PRODUCT =
  '(postgres(?:ql)?|psql|mysql|mariadb|sqlite|duckdb|snowflake|bigquery|redshift|oracle|sql server|t-sql|spark(?: ?sql)?|databricks|trino|presto|athena|flink(?: ?sql)?|timescaledb|dbt)'
/** The name of a product and next to nothing else, so that "Unlike in Postgres, we write:" is no mark. */
const TITLE = new RegExp(
  `^[^a-z]*(?:(?:run )?(?:in|on|for|from|using|with|original|source) (?:the |your )?)?${PRODUCT}(?: (?:query|version|syntax|example|side|shell|client|server|database|table|equivalent|sql))?[^a-z]*(?:\\{#.*\\})?$`,
  'i',
)
const INSTRUCTION = new RegExp(
  `^(?:in|on|from) (?:the |your )?${PRODUCT}\\b[^.]*[:.]$|\\b(?:run|execute|create|insert|query|check|verify)\\b[^.,]* (?:in|on|from|using) (?:the |your )?\`?${PRODUCT}\`?(?: \\w+)?:$`,
  'i',
)
const SAID_OF_ALL = new RegExp(
  `\\b(?:all|these|the following) (?:\\w+ ){1,2}are (?:written|given|shown) in ${PRODUCT}\\b`,
  'i',
)
const leadOf = (gap: readonly string[]): string => gap.at(-1) ?? ''
const unlessOurs = (gap: readonly string[], product: string | undefined): string | undefined =>
  /clickhouse/i.test(leadOf(gap)) ? undefined : product
const named = (pattern: RegExp, text: string): string | undefined =>
  /clickhouse/i.test(text) ? undefined : pattern.exec(text.trim())?.slice(1).find(Boolean)

/** Each gives the product's name. Each has a fixture and a control in `test/examples/marks.test.ts`. */
export const DIALECT_MARKS: Record<string, (sql: MarkedSql) => string | undefined> = {
  'fence-title': ({ info }) => named(TITLE, /^\S+\s+(?:title=)?(.*)/.exec(info)?.[1] ?? ''),
  comment: ({ sql }) => named(TITLE, /^\s*(?:--|#|\/\*)(.*)/.exec(sql)?.[1]?.replace(/\s[-(:].*/, '') ?? ''),
  tab: ({ tab }) => named(TITLE, tab),
  label: ({ gap }) =>
    named(TITLE, leadOf(gap)) ?? named(INSTRUCTION, leadOf(gap)) ?? unlessOurs(gap, named(TITLE, gap.at(-2) ?? '')),
  heading: ({ heading, gap }) => unlessOurs(gap, named(TITLE, heading)),
  'said-of-all': ({ prose, gap }) => unlessOurs(gap, prose.map((text) => SAID_OF_ALL.exec(text)?.[1]).find(Boolean)),
  'psql-output': ({ result }) => (/^\(\d+ rows?\)\s*$/m.test(result) ? 'PostgreSQL' : undefined),
  'mysql-output': ({ result }) => (/^\d+ rows? in set \(\d/m.test(result) ? 'MySQL' : undefined),
  jinja: ({ sql }) => (/\{\{\s*(?:ref|source|config|var)\s*\(|\{%-?\s*\w+/.test(sql) ? 'dbt' : undefined),
}

export function dialectOf(marked: MarkedSql): string | undefined {
  if (/^\s*(?:--|#|\/\*)[^\n]*clickhouse/i.test(marked.sql) || /^\S+\s.*clickhouse/i.test(marked.info)) return undefined
  for (const mark of Object.values(DIALECT_MARKS)) {
    const product = mark(marked)
    if (product) return product
  }
  return undefined
}
