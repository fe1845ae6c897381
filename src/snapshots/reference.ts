import { mergeContent } from '../catalog/content.ts'
import { loadCatalog } from '../catalog/load.ts'
import type { LoadedCatalog } from '../catalog/read.ts'
import { type Entity, idOf } from '../catalog/schema.ts'
import { loadProject, type Project, type ProjectOptions } from '../project/project.ts'
import { remembering } from '../project/remember.ts'
import { corrected } from './corrections.ts'
import { matcherOf } from './match.ts'
import { readShipped, readStore } from './store.ts'

const rememberCorrected = remembering<Entity>()

/** What gets published: the engine's catalog, with the project's `content/` and corrected results. */
export async function loadReference(project: Project, locale?: string, base?: LoadedCatalog): Promise<LoadedCatalog> {
  const store = readStore(project)
  const loaded = base ?? (await loadCatalog(project))
  const merged = mergeContent(loaded.catalog, project, locale)
  const matcher = matcherOf(store, readShipped(project, loaded.catalog.engine))
  const entities = merged.catalog.entities.map((entity, index) => {
    const entries = matcher.entriesOf(idOf(entity))
    const original = loaded.catalog.entities[index]?.description ?? ''
    return entries.length
      ? rememberCorrected(entity, JSON.stringify(entries), () => corrected(entity, original, matcher))
      : entity
  })
  return { catalog: { ...merged.catalog, entities }, diagnostics: [...loaded.diagnostics, ...merged.diagnostics] }
}

/** The catalog as `build` would publish it. */
export async function readReference(options: ProjectOptions & { locale?: string } = {}): Promise<LoadedCatalog> {
  return loadReference(loadProject(options), options.locale)
}
