import path from 'node:path'
import { NestingError } from '../markdown/scan/blocks.ts'
import { ChdocError, type Diagnostic } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../project/files.ts'
import { labelOf, type Project } from '../project/project.ts'
import { remembering } from '../project/remember.ts'
import { MARKDOWN_FILE, walk } from '../project/walk.ts'
import { applyFile } from './apply.ts'
import { blankEntity } from './defined.ts'
import { type EntityFile, readEntityFile } from './entity-file.ts'
import type { Complain } from './file-sections.ts'
import { isLogTable } from './log-names.ts'
import { canDefine, misplaced, OTHER_FOLDERS, type Placement } from './placement.ts'
import type { LoadedCatalog } from './read.ts'
import { type Catalog, type Entity, idOf } from './schema.ts'

export const LOCALE = /^[a-z]{2}(?:[-_][A-Za-z\d]{2,4})*$/
/** Where `import` keeps text that belongs to no entity. */
export const UNPLACED_FOLDER = 'unplaced'

export interface ContentFile extends Placement {
  path: string
}

interface Merged {
  merged: Entity
  diagnostics: Diagnostic[]
  /** Whether the file has `define: true`. Unknown where a mistake kept it from being read. */
  defines?: boolean
}

const rememberMerged = remembering<Merged>()

/** The Markdown files under `content/` that stand where entity files do. */
export function listContent(project: Project): ContentFile[] {
  const root = path.join(project.root, 'content')
  return walk(root).flatMap((entry) => {
    const folders = path.relative(root, entry).split(path.sep)
    const name = folders.pop()?.replace(MARKDOWN_FILE, '') ?? ''
    const locale = LOCALE.test(folders[0] ?? '') ? folders.shift() : undefined
    if (OTHER_FOLDERS.includes(folders[0] ?? '') || /^(?:readme$|\.)/i.test(name)) return []
    return [{ path: entry, file: labelOf(project, entry), locale, kind: folders.join('/'), name }]
  })
}

/**
 * Adds the entity files under `content/` to a catalog. With a locale, `content/<locale>/` goes on top. The order stays,
 * and the entities that files define come last.
 */
export function mergeContent(catalog: Catalog, project: Project, locale?: string): LoadedCatalog {
  const all = listContent(project)
  const files = [...all.filter((entry) => !entry.locale), ...all.filter((entry) => locale && entry.locale === locale)]
  if (files.length === 0) return { catalog, diagnostics: [] }
  const entities = new Map(catalog.entities.map((entity) => [idOf(entity), entity]))
  const categories = new Set(catalog.entities.flatMap((entity) => (entity.type === 'function' ? entity.category : [])))
  const seen = new Map<string, string>()

  function merge(entry: ContentFile): Diagnostic[] {
    const { file, kind, name } = entry
    if (kind === UNPLACED_FOLDER) return [unplaced(file, 1)]
    const known = entities.get(idOf(entry))
    if (!known && !canDefine(entry, catalog)) return [misplaced(entry, catalog)]
    const key = `${entry.locale}/${idOf(entry)}`
    const twin = seen.get(key)
    if (twin) return [{ severity: 'error', file, line: 1, message: `${twin} is for the same entity. Join the two.` }]
    seen.set(key, file)

    const { text } = readText(entry.path, file)
    const entity = known ?? blankEntity(kind, name)
    const { merged, diagnostics, defines } = rememberMerged(entity, `${file}\n${text}`, () =>
      mergeFile(entity, text, entry, categories),
    )
    // Which log tables a catalog has depends on the server, and `verify` does not ask for them.
    const mayBeAbsent = kind === 'system-table' && isLogTable(name)
    if (!known && defines === false && !mayBeAbsent) return [misplaced(entry, catalog)]
    if (known || (defines && merged !== entity)) entities.set(idOf(entry), merged)
    return diagnostics
  }

  const diagnostics = files.flatMap((entry) => guarded(entry.file, () => merge(entry)))
  return { catalog: { ...catalog, entities: [...entities.values()] }, diagnostics }
}

function mergeFile(entity: Entity, text: string, { file, locale }: ContentFile, categories: Set<string>): Merged {
  const { value, diagnostics } = readEntityFile(withUnixLineEnds(text), file)
  if (!value) return { merged: entity, diagnostics }
  const defines = value.front.define
  const unused = defines ? whyUndefined(entity, value) : undefined
  if (unused) {
    return {
      merged: entity,
      defines,
      diagnostics: [{ severity: 'warning', file, line: value.lines.define, message: unused }],
    }
  }
  // A definition starts afresh, also where an exported catalog holds an earlier state of it.
  const base = defines && !locale ? blankEntity(entity.kind, entity.name) : entity
  const complain: Complain = (line, message) => diagnostics.push({ severity: 'error', file, line, message })
  const merged = applyFile(base, value, { isTranslation: Boolean(locale), categories, complain })
  const warnings = value.lines.unplaced ? [unplaced(file, value.lines.unplaced)] : []
  return { merged: diagnostics.length ? entity : merged, defines, diagnostics: [...diagnostics, ...warnings] }
}

function whyUndefined({ origin, name }: Entity, { description }: EntityFile): string | undefined {
  if (!origin) return `This engine has ${name}, so its own text is published. To add to it, remove "define: true".`
  return description ? undefined : `${name} is not published until this file has a description.`
}

/** Turns a file that cannot be read into a finding, so that the other files go on. */
export function guarded(file: string, work: () => Diagnostic[]): Diagnostic[] {
  try {
    return work()
  } catch (error) {
    if (error instanceof NestingError) return [{ severity: 'fatal', file, line: error.line, message: error.message }]
    if (error instanceof ChdocError) return [error.diagnostic]
    throw error
  }
}

function unplaced(file: string, line: number): Diagnostic {
  const message = 'This imported text is not published. Move it to where it belongs, or delete it.'
  return { severity: 'warning', file, line, message, rule: 'unplaced-text' }
}
