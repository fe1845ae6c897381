import path from 'node:path'
import { ADDED, leftOutKindOf } from '../catalog/embedded-facts.ts'
import { readCatalogFile } from '../catalog/exported.ts'
import { isOptionalTable } from '../catalog/log-names.ts'
import type { LoadedCatalog } from '../catalog/read.ts'
import { type Catalog, type Entity, type FunctionEntity, idOf } from '../catalog/schema.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { loadProject, type ProjectOptions } from '../project/project.ts'
import { isLaterRelease } from '../project/versions.ts'
import { loadReference } from '../snapshots/reference.ts'

export interface DiffOptions extends ProjectOptions {
  /** The path of an exported catalog. */
  before: string
  /** Another. Without it, the project's engine. */
  after?: string
}

export interface Change {
  entity: Entity
  field: 'signature' | 'default' | 'tier' | 'type' | 'name' | 'aliases' | 'columns'
  before: string
  after: string
}

export interface CatalogDiff {
  /** The two engine versions. */
  before: string
  after: string
  added: Entity[]
  removed: Entity[]
  changed: Change[]
  /** Kinds of which one catalog has nothing at all. Its engine could not tell of them, so they are not compared. */
  unknownKinds: string[]
}

export async function diffCatalogs(options: DiffOptions): Promise<CatalogDiff & { diagnostics: Diagnostic[] }> {
  const project = loadProject(options)
  const read = (file: string): LoadedCatalog => ({
    catalog: readCatalogFile(path.resolve(project.cwd, file), file),
    diagnostics: [],
  })
  const before = read(options.before)
  const after = options.after === undefined ? await loadReference(project) : read(options.after)
  const diff = compareCatalogs(before.catalog, after.catalog)
  return { ...diff, diagnostics: [...after.diagnostics, ...contradictedVersions(before.catalog, after.catalog, diff)] }
}

/** Warns of each entity whose "introduced in" the older catalog proves wrong, by having the entity or by lacking it. */
function contradictedVersions(before: Catalog, after: Catalog, { added }: CatalogDiff): Diagnostic[] {
  if (!isLaterRelease(after.engine, before.engine)) return []
  const [old, fresh] = [new Set(before.entities.map(idOf)), new Set(added)]
  return after.entities.flatMap((entity): Diagnostic[] => {
    const { introducedIn, origin } = entity
    const isLater = isLaterRelease(introducedIn, before.engine)
    if (origin || !/^v?\d/.test(introducedIn) || !(isLater ? old.has(idOf(entity)) : fresh.has(entity))) return []
    const message = `${idOf(entity)} is said to be introduced in ${introducedIn}, but ClickHouse ${before.engine} ${isLater ? 'already has' : 'lacks'} it.`
    return [{ severity: 'warning', message, rule: 'impossible-version' }]
  })
}

function compareCatalogs(before: Catalog, after: Catalog): CatalogDiff {
  const [old, fresh] = [indexOf(before), indexOf(after)]
  const kinds = [...new Set([...old.kinds, ...fresh.kinds])]
  const unknownKinds = kinds.filter((kind) => !old.kinds.has(kind) || !fresh.kinds.has(kind)).sort()
  const onlyIn = ({ entities }: Catalog, other: Index): Entity[] =>
    entities.filter(
      (entity) =>
        !(entity.type === 'function' && entity.internal) &&
        !unknownKinds.includes(entity.kind) &&
        !other.byName.has(idOf(entity)) &&
        !mayBeUnlisted(entity, other),
    )
  // An old name that lives on as an alias was renamed: queries that use it still work.
  const changed = before.entities.flatMap((entity) => {
    const successor = fresh.byName.get(idOf(entity))
    return successor ? changesOf(entity, successor, fresh) : []
  })
  const renamed = new Set(changed.filter(({ field }) => field === 'name').map(({ entity }) => entity))
  const added = onlyIn(after, old).filter((entity) => !renamed.has(entity))
  return { before: before.engine, after: after.engine, added, removed: onlyIn(before, fresh), changed, unknownKinds }
}

/** Whether a catalog may lack an entity because of how it was read, and not because of its version. */
function mayBeUnlisted({ kind, name, origin }: Entity, { embedded }: Index): boolean {
  return (
    origin === 'parser' ||
    ADDED.includes(idOf({ kind, name })) ||
    (kind === 'system-table' && isOptionalTable(name)) ||
    (embedded && leftOutKindOf(name) === kind)
  )
}

interface Index {
  embedded: boolean
  kinds: Set<string>
  byName: Map<string, Entity>
}

function indexOf({ entities, embedded = false }: Catalog): Index {
  const aliased = entities.flatMap((entity) =>
    entity.aliases.map((name) => [idOf({ ...entity, name }), entity] as const),
  )
  const named = entities.map((entity) => [idOf(entity), entity] as const)
  return { embedded, kinds: new Set(entities.map(({ kind }) => kind)), byName: new Map([...aliased, ...named]) }
}

function changesOf(old: Entity, entity: Entity, fresh: Index): Change[] {
  if (old.name !== entity.name) return [{ entity, field: 'name', before: old.name, after: entity.name }]
  const changes: Change[] = []
  const compare = (field: Change['field'], before: string, after: string): void => {
    // An empty field is one that an engine did not document, and spaces are a matter of taste.
    const differs = before && after && before.replace(/\s/g, '') !== after.replace(/\s/g, '')
    if (field === 'default' ? before !== after : differs) changes.push({ entity, field, before, after })
  }
  const lost = (field: Change['field'], names: string[], remains: (name: string) => boolean): void => {
    const gone = names.filter((name) => !remains(name))
    if (gone.length) changes.push({ entity, field, before: gone.join('\n'), after: '' })
  }
  lost('aliases', old.aliases, (name) => fresh.byName.has(idOf({ ...old, name })))
  if (old.type === 'table' && entity.type === 'table' && entity.columns.length) {
    const names = old.columns.map(({ name }) => name)
    lost('columns', names, (name) => entity.columns.some((column) => column.name === name))
  }
  if (old.type === 'function' && entity.type === 'function') {
    compare('signature', old.syntax, entity.syntax)
    const after = typesIn(entity)
    for (const [name, types] of typesIn(old))
      if (after.has(name)) compare('type', `${name}: ${types}`, `${name}: ${after.get(name)}`)
  }
  if (old.type === 'setting' && entity.type === 'setting') {
    compare('default', old.default, entity.default)
    compare('tier', old.obsolete ? 'Obsolete' : old.tier, entity.obsolete ? 'Obsolete' : entity.tier)
    compare('type', old.valueType, entity.valueType)
  }
  return changes
}

/** The documented types of each argument, and of the returned value. */
function typesIn({ parameters, arguments: list, returnedValue }: FunctionEntity): Map<string, string> {
  const typed = [...parameters, ...list, { ...returnedValue, name: 'returns' }].filter(({ types }) => types.length)
  return new Map(typed.map(({ name, types }) => [name, types.toSorted().join(', ')]))
}
