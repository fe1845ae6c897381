import * as z from 'zod'

export const FUNCTION_KINDS = ['function', 'aggregate-function'] as const
export const SETTING_KINDS = ['setting', 'mergetree-setting', 'server-setting'] as const

const text = z.string().default('')
const words = z.array(z.string()).default([])

export const Example = z.object({
  /** Its place among the engine's structured examples, from 1. Null for one that `content/` adds. */
  number: z.number().int().positive().nullable().default(null),
  name: text,
  /** Markdown that a page shows before the set-up, between it and the query, and after the result. Only `content/` has any. */
  description: text,
  beforeQuery: text,
  closing: text,
  /** SQL to run first, which a page shows. */
  setup: text,
  query: z.string(),
  result: z.string().nullable().default(null),
  /** `corrected`: the result is a snapshot. `failing`: it is a known failure. */
  status: z.enum(['recorded', 'corrected', 'failing']).default('recorded'),
  /** Set where it is `failing` only because it reads a table or database that it does not create. */
  lacksTable: z.boolean().optional(),
  /** What follows `chdoc:` in each of its directives. */
  directives: words,
  /** The `content/` file that adds it, or replaces the engine's. Such an example is verified in that file. */
  file: z.string().nullable().default(null),
})
export type Example = z.infer<typeof Example>

export const Argument = z.object({ name: z.string(), types: words, description: text })
export type Argument = z.infer<typeof Argument>

export const ReturnedValue = Argument.omit({ name: true })
export type ReturnedValue = z.infer<typeof ReturnedValue>

const Common = z.object({
  name: z.string().min(1),
  /** Markdown, in any mix of site dialects. */
  description: text,
  aliases: words,
  introducedIn: text,
  examples: z.array(Example).default([]),
  /** Names of related entities, or Markdown. */
  seeAlso: words,
  /** The engine's source file that documents it. */
  source: z.string().nullable().default(null),
  /** The `content/` file that adds to it. */
  file: z.string().nullable().default(null),
  /** Set where no system table lists it: only the SQL parser knows it, or a `content/` file defines it. */
  origin: z.enum(['parser', 'content']).optional(),
})

export const FunctionEntity = Common.extend({
  type: z.literal('function'),
  kind: z.enum(FUNCTION_KINDS),
  category: text,
  syntax: text,
  arguments: z.array(Argument).default([]),
  parameters: z.array(Argument).default([]),
  returnedValue: ReturnedValue.prefault({}),
  caseInsensitive: z.boolean().default(false),
  internal: z.boolean().default(false),
})
export type FunctionEntity = z.infer<typeof FunctionEntity>

export const SettingEntity = Common.extend({
  type: z.literal('setting'),
  kind: z.enum(SETTING_KINDS),
  /** A query-level setting that belongs on the page of format settings. */
  isFormat: z.boolean().default(false),
  valueType: text,
  default: text,
  /** Production, Beta, Experimental or Obsolete today. Empty where the engine gives none. */
  tier: text,
  obsolete: z.boolean().default(false),
  /** For server settings: No, Yes, IncreaseOnly or DecreaseOnly. */
  changeableWithoutRestart: text,
  /** Newest first. */
  history: z.array(z.object({ version: z.string(), previous: text, value: text, reason: text })).default([]),
})
export type SettingEntity = z.infer<typeof SettingEntity>

const Columns = z.array(z.object({ name: z.string(), type: z.string(), description: text })).default([])

export const TableEntity = Common.extend({
  type: z.literal('table'),
  kind: z.literal('system-table'),
  columns: Columns,
})
export type TableEntity = z.infer<typeof TableEntity>

/** Any other kind, which the engine documents as one piece of Markdown. A newer engine may bring new kinds. */
const ArticleEntity = Common.extend({ type: z.literal('article'), kind: z.string().regex(/^[a-z0-9-]+$/) })

export const Entity = z.discriminatedUnion('type', [FunctionEntity, SettingEntity, TableEntity, ArticleEntity])
export type Entity = z.infer<typeof Entity>

export const Catalog = z.object({
  /** The engine's version. */
  engine: z.string(),
  /** Whether it comes from the pinned embedded engine, so that `embedded-facts.ts` applies. Older exports do not say. */
  embedded: z.boolean().optional(),
  /** Sorted by kind and name; those that `content/` defines may follow. An alias is in the `aliases` of its target. */
  entities: z.array(Entity),
  /** The views of `INFORMATION_SCHEMA`, which have no pages of their own. */
  views: z.array(z.object({ name: z.string(), columns: Columns })).optional(),
})
export type Catalog = z.infer<typeof Catalog>

export function idOf({ kind, name }: Pick<Entity, 'kind' | 'name'>): string {
  return `${kind}/${name}`
}

/** Alphabetical, and the same in every locale. Names that differ only in case have a fixed order too. */
export function compareNames(a: string, b: string): number {
  const [x, y] = [a.toLowerCase(), b.toLowerCase()]
  return x === y ? Number(a > b) - Number(a < b) : x < y ? -1 : 1
}

export function compareEntities(a: Pick<Entity, 'kind' | 'name'>, b: Pick<Entity, 'kind' | 'name'>): number {
  return compareNames(a.kind, b.kind) || compareNames(a.name, b.name)
}
