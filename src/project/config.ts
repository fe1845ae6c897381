import * as z from 'zod'
import { BuildConfig } from './build-config.ts'
import { LintConfig } from './lint-config.ts'

export const Settings = z.record(
  z.string().regex(/^\w+$/, 'a setting name has only letters, digits and underscores'),
  z.union([z.string(), z.number(), z.boolean()]),
)
export type Settings = z.infer<typeof Settings>

export const Permission = z.enum(['network', 'files'])
export type Permission = z.infer<typeof Permission>

/** What a skipped example lacks. */
export const Need = z.enum([
  'data',
  'function',
  'dialect',
  'time',
  'network',
  'files',
  'cluster',
  'configuration',
  'directive',
])
export type Need = z.infer<typeof Need>

const VerifyConfig = z.strictObject({
  timeout: z.number().positive().max(86_400).default(10).describe('Seconds that one statement may take.'),
  budget: z
    .number()
    .positive()
    .max(86_400)
    .optional()
    .describe('Seconds that the heavy steps of one page may take. By default, the timeout.'),
  memory: z.number().int().min(64).default(2048).describe('Megabytes that one statement may use.'),
  allow: z.array(Permission).default([]).describe('What examples may reach, beyond their own database.'),
  dedicated: z.boolean().default(false).describe('The server is for chdoc alone, so examples may change all of it.'),
  settings: Settings.default({}).describe('ClickHouse settings for every example.'),
  external: z
    .array(z.string().min(1))
    .default([])
    .describe('Globs of tables that live elsewhere. Examples that read them are skipped.'),
  require: z.array(Need).default([]).describe('An example that is skipped for one of these needs fails.'),
  cacheServer: z.boolean().default(false).describe("Cache a server's results too."),
})
export type VerifyConfig = z.infer<typeof VerifyConfig>

export const Config = z.strictObject({
  engine: z.string().optional().describe("A server's URL, a ClickHouse binary or an exported catalog."),
  verify: VerifyConfig.prefault({}),
  build: BuildConfig.prefault({}),
  lint: LintConfig.prefault({}),
})
export type Config = z.infer<typeof Config>
