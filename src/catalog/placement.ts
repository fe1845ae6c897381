// Whether a file under `content/` stands where an entity's file can, and what to tell its author if not.
import path from 'node:path'
import { type Diagnostic, didYouMean } from '../project/diagnostic.ts'
import { DEFINABLE_KINDS, DEFINABLE_NAME } from './defined.ts'
import { type Catalog, type Entity, idOf } from './schema.ts'

/** The folders under `content/` that are no kind. */
export const OTHER_FOLDERS: readonly string[] = ['categories', 'guides', 'fixtures']

export interface Placement {
  /** The file's name in reports. */
  file: string
  locale: string | undefined
  /** The folder that it is in, which should be a kind. */
  kind: string
  name: string
}

/** Whether a name that the catalog has no entity for is free to be one. */
export function canDefine({ kind, name }: Pick<Placement, 'kind' | 'name'>, { entities }: Catalog): boolean {
  const isAlias = entities.some((entity) => entity.kind === kind && entity.aliases.includes(name))
  return DEFINABLE_KINDS.includes(kind) && DEFINABLE_NAME.test(name) && !isAlias
}

export function misplaced(placement: Placement, catalog: Catalog): Diagnostic {
  const [{ file, kind, name, locale }, { entities, engine }] = [placement, catalog]
  const at = (message: string): Diagnostic => ({ severity: 'error', file, line: 1, message })
  const home = (entity: Entity): string => path.posix.join('content', locale ?? '', `${idOf(entity)}.md`)
  const siblings = entities.filter((entity) => entity.kind === kind)
  const target = siblings.find(({ aliases }) => aliases.includes(name))
  if (target) return at(`"${name}" is an alias of ${target.name}. Move this file to ${home(target)}.`)
  const define = canDefine(placement, catalog) ? ' If the name is right, add "define: true" to the front matter.' : ''
  const elsewhere = entities.find((entity) => entity.name === name)
  if (elsewhere) return at(`The kind of ${name} is ${elsewhere.kind}. Move this file to ${home(elsewhere)}.${define}`)
  if (siblings.length || DEFINABLE_KINDS.includes(kind)) {
    const names = siblings.map((entity) => entity.name)
    const advice = didYouMean(name, names) || (define ? '' : ' Rename or remove this file.')
    return at(`This engine (${engine}) has no ${kind} "${name}".${advice}${define}`)
  }
  if (!kind) return { ...at('This file is not published. Move it to content/guides/.'), severity: 'warning' }
  const folders = [...new Set(entities.map((entity) => entity.kind)), ...OTHER_FOLDERS]
  const advice = didYouMean(kind, folders) || ` The folders are: ${folders.join(', ')}.`
  return at(`ClickHouse ${engine} has no kind "${kind}".${advice}`)
}
