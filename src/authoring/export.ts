import { stringifyCatalog } from '../catalog/exported.ts'
import { type Catalog, type Entity, type FunctionEntity, idOf } from '../catalog/schema.ts'
import { ChdocError, type Diagnostic } from '../project/diagnostic.ts'
import { loadProject, type ProjectOptions } from '../project/project.ts'
import { loadReference } from '../snapshots/reference.ts'
import { exportCpp } from './cpp-export.ts'
import { findEntity } from './find.ts'

export interface ExportOptions extends ProjectOptions {
  format: 'json' | 'cpp'
  /** Names, aliases or ids. Without any: the whole catalog as JSON, or every function as C++. */
  names?: readonly string[]
}

export interface Exported {
  text: string
  /** The entities that `text` holds. */
  catalog: Catalog
  diagnostics: Diagnostic[]
}

/** The merged documentation, with corrected results, as data or as the engine's in-source documentation. */
export async function exportCatalog({ format, names = [], ...options }: ExportOptions): Promise<Exported> {
  const project = loadProject(options)
  const { catalog: whole, diagnostics } = await loadReference(project)
  const named = new Set(names.map((name) => findEntity(whole, name, format === 'cpp' ? isRegistered : undefined)))
  const fits = (entity: Entity): boolean => format === 'json' || isRegistered(entity)
  const misfit = [...named].find((entity) => !fits(entity))
  if (misfit?.origin === 'parser')
    throw new ChdocError(`Only the parser knows ${misfit.name}, so it has no C++ form. Use --format json.`)
  if (misfit) throw new ChdocError(`Only functions have a C++ form, and ${idOf(misfit)} is not one. Use --format json.`)
  const entities = whole.entities.filter((entity) => (named.size ? named.has(entity) : fits(entity)))
  const catalog = { ...whole, entities, views: named.size ? undefined : whole.views }
  if (format === 'json') return { text: stringifyCatalog(catalog), catalog, diagnostics }
  const cpp = exportCpp(entities.filter(isRegistered), whole, project)
  return {
    text: cpp.text,
    catalog: { ...catalog, entities: cpp.printed },
    diagnostics: [...diagnostics, ...cpp.diagnostics],
  }
}

/** What only the parser knows is not registered, and so has no documentation in the engine's source. */
function isRegistered(entity: Entity): entity is FunctionEntity {
  return entity.type === 'function' && entity.origin !== 'parser'
}
