import type { Engine } from '../engine/engine.ts'
import { openEngine } from '../engine/open.ts'
import { groupBy } from '../project/group.ts'
import { labelOf, type Project } from '../project/project.ts'
import { asOfficialBuild, isPinnedEmbedded } from './embedded-facts.ts'
import { isCatalogFile, readCatalogFile } from './exported.ts'
import { type LogRows, readLogTables } from './log-tables.ts'
import { catalogFromRows, type LoadedCatalog, readCatalog } from './read.ts'
import { type Catalog, compareEntities } from './schema.ts'

/** The catalog of the project's engine, without `content/`. An exported catalog needs no engine. */
export async function loadCatalog(project: Project): Promise<LoadedCatalog> {
  if (isCatalogFile(project.engine)) {
    return { catalog: readCatalogFile(project.engine, labelOf(project, project.engine)), diagnostics: [] }
  }
  const engine = await openEngine(project)
  const logs = project.engine === 'embedded' ? readLogTables(project.signal) : undefined
  logs?.catch(() => {})
  try {
    const { catalog, diagnostics } = withLogTables(await readCatalog(engine), await logs)
    const official = isPinnedEmbedded(project.engine, catalog.engine) ? asOfficialBuild(catalog) : undefined
    return {
      catalog: { ...(official ?? { ...catalog, embedded: false }), views: await readViews(engine) },
      diagnostics,
    }
  } finally {
    await Promise.allSettled([logs])
    await engine.close()
  }
}

function withLogTables(loaded: LoadedCatalog, logs: LogRows | { failure: string } | undefined): LoadedCatalog {
  if (!logs) return loaded
  if ('failure' in logs) {
    const message = `The log tables, such as system.query_log, are left out. The embedded engine could not create them: ${logs.failure}. A server has them: use --engine URL.`
    return { ...loaded, diagnostics: [...loaded.diagnostics, { severity: 'warning', message }] }
  }
  const { catalog, diagnostics } = catalogFromRows(loaded.catalog.engine, logs)
  const entities = [...loaded.catalog.entities, ...catalog.entities].sort(compareEntities)
  return { catalog: { ...loaded.catalog, entities }, diagnostics: [...loaded.diagnostics, ...diagnostics] }
}

async function readViews(engine: Engine): Promise<Catalog['views']> {
  // Each view is there twice, with its name in upper and in lower case.
  const rows = await engine.query(
    "SELECT table, name, type FROM system.columns WHERE database = 'INFORMATION_SCHEMA' AND table = upper(table)",
  )
  return [...groupBy(rows, ({ table }) => String(table))].map(([name, columns]) => ({
    name,
    columns: columns.map((column) => ({ name: String(column.name), type: String(column.type), description: '' })),
  }))
}
