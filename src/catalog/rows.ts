// The rows of the engine's system tables. Unknown columns are dropped, and those that an older engine lacks get defaults.
import * as z from 'zod'

const name = z.string().min(1)
const text = z.string().default('')
const flag = z
  .union([z.literal(0), z.literal(1), z.boolean()])
  .transform(Boolean)
  .default(false)

const SettingRow = z.object({
  name,
  value: text,
  default: z.string().optional(),
  description: text,
  type: text,
  tier: text,
  alias_for: text,
  is_obsolete: flag,
  changeable_without_restart: z.coerce.string().default(''),
})

export const ROWS = {
  functions: z.object({
    name,
    is_aggregate: flag,
    case_insensitive: flag,
    alias_to: text,
    origin: z.string().default('System'),
    description: text,
    syntax: text,
    arguments: text,
    parameters: text,
    returned_value: text,
    examples: text,
    introduced_in: text,
    categories: text,
  }),
  settings: SettingRow,
  merge_tree_settings: SettingRow,
  server_settings: SettingRow,
  settings_changes: z.object({
    type: z.string().default('Session'),
    version: z.string(),
    changes: z.array(z.object({ name, previous_value: text, new_value: text, reason: text })),
  }),
  tables: z.object({ name, comment: text }),
  columns: z.object({ table: name, name, type: z.string(), comment: text }),
  documentation: z.object({ name, type: name, description: text, source: text }),
}

export type SystemTable = keyof typeof ROWS
export type Rows = { [Table in SystemTable]: z.output<(typeof ROWS)[Table]>[] }

/** The columns whose absence leaves pages noticeably thinner. */
export const EXPECTED_COLUMNS: Partial<Record<SystemTable, string[]>> = {
  functions: ['description', 'syntax', 'arguments', 'returned_value', 'examples', 'introduced_in', 'categories'],
  settings: ['type', 'default', 'tier'],
  merge_tree_settings: ['description', 'type', 'default', 'tier'],
  tables: ['comment'],
  columns: ['comment'],
}
