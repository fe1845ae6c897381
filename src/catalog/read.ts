import type { z } from 'zod'
import type { Engine, Row } from '../engine/engine.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { draftEntities } from './entities.ts'
import { EXPECTED_COLUMNS, ROWS, type Rows, type SystemTable } from './rows.ts'
import { type Catalog, Entity } from './schema.ts'

export interface LoadedCatalog {
  catalog: Catalog
  diagnostics: Diagnostic[]
}

/** Functions, settings and tables come from tables of their own. Their text here would double what is read. */
const ARTICLE_TEXT = `if(match(toString(type), '^((Aggregate )?Function|(MergeTree |Server )?Setting|System Table)$')
  AND NOT startsWith(description, 'Alias of'), '', description) AS description`

const TABLES = Object.keys(ROWS) as SystemTable[]

/** Reads what this engine can give. It is asked which tables and columns it has, so any version will do. */
export async function readCatalog(engine: Engine, unneeded: readonly SystemTable[] = []): Promise<LoadedCatalog> {
  const [{ version }, known] = await Promise.all([
    engine.identify(),
    engine.query(
      `SELECT table, name FROM system.columns WHERE database = 'system' AND table IN ('${TABLES.join("', '")}')`,
    ),
  ])
  const lacking: string[] = []
  const raw = await Promise.all(
    TABLES.map(async (table): Promise<[SystemTable, Row[]]> => {
      if (unneeded.includes(table)) return [table, []]
      const has = known.filter((column) => column.table === table).map(({ name }) => name)
      // system.columns also hides a table that the login may not see. EXISTS throws for one, with the GRANT to run.
      if (has.length === 0) await engine.query(`EXISTS TABLE system.${table}`)
      const missing = EXPECTED_COLUMNS[table]?.filter((column) => !has.includes(column)) ?? []
      if (has.length === 0) lacking.push(`system.${table}`)
      else if (missing.length) lacking.push(`system.${table} (${missing.join(', ')})`)
      const columns = Object.keys(ROWS[table].shape).filter((column) => has.includes(column))
      const selected = columns.map((column) =>
        table === 'documentation' && column === 'description' ? ARTICLE_TEXT : `\`${column}\``,
      )
      const filter = has.includes('database') ? " WHERE database = 'system'" : ''
      return [
        table,
        has.length ? await engine.query(`SELECT ${selected.join(', ')} FROM system.${table}${filter}`) : [],
      ]
    }),
  )
  const loaded = catalogFromRows(version, Object.fromEntries(raw))
  if (lacking.length) {
    const message = `ClickHouse ${version} lacks ${lacking.join(', ')}. What these would give is left out; a newer engine has them.`
    loaded.diagnostics.unshift({ severity: 'warning', message })
  }
  return loaded
}

/** A row that fails validation is named and left out, and the rest go on. */
export function catalogFromRows(version: string, raw: Partial<Record<SystemTable, Row[]>>): LoadedCatalog {
  const diagnostics: Diagnostic[] = []
  const valid = <Schema extends z.ZodType>(schema: Schema, items: Row[], place: string): z.output<Schema>[] =>
    items.flatMap((item) => {
      const result = schema.safeParse(item)
      if (result.success) return [result.data]
      const faults = result.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ')
      diagnostics.push({
        severity: 'warning',
        message: `${place} "${item.name ?? item.version}" is left out. ${faults}`,
      })
      return []
    })
  const rows = TABLES.map((table) => [table, valid(ROWS[table], raw[table] ?? [], `The system.${table} row`)])
  const entities = valid(Entity, draftEntities(Object.fromEntries(rows) as Rows), 'The entity')
  return { catalog: { engine: version, entities }, diagnostics }
}
