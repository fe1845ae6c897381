import { openEngine } from '../engine/open.ts'
import { labelOf, type Project } from '../project/project.ts'
import { isPinnedEmbedded, withOfficialDefaults } from './embedded-facts.ts'
import { isCatalogFile, readCatalogFile } from './exported.ts'
import { type LoadedCatalog, readCatalog } from './read.ts'

/** The catalog of the project's engine, without `content/`. An exported catalog needs no engine. */
export async function loadCatalog(project: Project): Promise<LoadedCatalog> {
  if (isCatalogFile(project.engine)) {
    return { catalog: readCatalogFile(project.engine, labelOf(project, project.engine)), diagnostics: [] }
  }
  const engine = await openEngine(project)
  try {
    const { catalog, diagnostics } = await readCatalog(engine)
    const isPinned = isPinnedEmbedded(project.engine, catalog.engine)
    return { catalog: isPinned ? withOfficialDefaults(catalog) : { ...catalog, embedded: false }, diagnostics }
  } finally {
    await engine.close()
  }
}
