import path from 'node:path'
import { NestingError } from '../markdown/scan/blocks.ts'
import { ChdocError, type Diagnostic, didYouMean } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../project/files.ts'
import { labelOf, type Project } from '../project/project.ts'
import { remembering } from '../project/remember.ts'
import { MARKDOWN_FILE, walk } from '../project/walk.ts'
import { applyFile } from './apply.ts'
import { readEntityFile } from './entity-file.ts'
import type { Complain } from './file-sections.ts'
import type { LoadedCatalog } from './read.ts'
import { type Catalog, type Entity, idOf } from './schema.ts'

export const LOCALE = /^[a-z]{2}(?:[-_][A-Za-z\d]{2,4})*$/
/** Where `import` keeps text that belongs to no entity. */
export const UNPLACED_FOLDER = 'unplaced'
const OTHER_FOLDERS = ['categories', 'guides', 'fixtures']

export interface ContentFile {
  path: string
  /** Its name in reports. */
  file: string
  locale: string | undefined
  /** The folder that it is in, which should be a kind. */
  kind: string
  name: string
}

interface Merged {
  merged: Entity
  diagnostics: Diagnostic[]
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

/** Adds the entity files under `content/` to a catalog. With a locale, `content/<locale>/` goes on top. The order stays. */
export function mergeContent(catalog: Catalog, project: Project, locale?: string): LoadedCatalog {
  const all = listContent(project)
  const files = [...all.filter((entry) => !entry.locale), ...all.filter((entry) => locale && entry.locale === locale)]
  if (files.length === 0) return { catalog, diagnostics: [] }
  const entities = new Map(catalog.entities.map((entity) => [idOf(entity), entity]))
  const categories = new Set(catalog.entities.flatMap((entity) => (entity.type === 'function' ? entity.category : [])))
  const seen = new Map<string, string>()

  function merge(entry: ContentFile): Diagnostic[] {
    const { file } = entry
    if (entry.kind === UNPLACED_FOLDER) return [unplaced(file, 1)]
    const entity = entities.get(idOf(entry))
    if (!entity) return [misplaced(entry, catalog)]
    const key = `${entry.locale}/${idOf(entry)}`
    const twin = seen.get(key)
    if (twin) return [{ severity: 'error', file, line: 1, message: `${twin} is for the same entity. Join the two.` }]
    seen.set(key, file)

    const { text } = readText(entry.path, file)
    const { merged, diagnostics } = rememberMerged(entity, `${file}\n${text}`, () =>
      mergeFile(entity, text, entry, categories),
    )
    entities.set(idOf(entry), merged)
    return diagnostics
  }

  const diagnostics = files.flatMap((entry) => guarded(entry.file, () => merge(entry)))
  return { catalog: { ...catalog, entities: [...entities.values()] }, diagnostics }
}

function mergeFile(entity: Entity, text: string, { file, locale }: ContentFile, categories: Set<string>): Merged {
  const { value, diagnostics } = readEntityFile(withUnixLineEnds(text), file)
  if (!value) return { merged: entity, diagnostics }
  const complain: Complain = (line, message) => diagnostics.push({ severity: 'error', file, line, message })
  const merged = applyFile(entity, value, { isTranslation: Boolean(locale), categories, complain })
  const warnings = value.lines.unplaced ? [unplaced(file, value.lines.unplaced)] : []
  return { merged: diagnostics.length ? entity : merged, diagnostics: [...diagnostics, ...warnings] }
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

function misplaced({ file, kind, name, locale }: ContentFile, { entities, engine }: Catalog): Diagnostic {
  const at = (message: string): Diagnostic => ({ severity: 'error', file, line: 1, message })
  const home = (entity: Entity): string => path.posix.join('content', locale ?? '', `${idOf(entity)}.md`)
  const siblings = entities.filter((entity) => entity.kind === kind)
  const target = siblings.find(({ aliases }) => aliases.includes(name))
  if (target) return at(`"${name}" is an alias of ${target.name}. Move this file to ${home(target)}.`)
  const elsewhere = entities.find((entity) => entity.name === name)
  if (elsewhere) return at(`The kind of ${name} is ${elsewhere.kind}. Move this file to ${home(elsewhere)}.`)
  if (siblings.length) {
    const advice =
      didYouMean(
        name,
        siblings.map((entity) => entity.name),
      ) || ' Rename or remove this file.'
    return at(`ClickHouse ${engine} has no ${kind} "${name}".${advice}`)
  }
  if (!kind) return { ...at('This file is not published. Move it to content/guides/.'), severity: 'warning' }
  const folders = [...new Set(entities.map((entity) => entity.kind)), ...OTHER_FOLDERS]
  const advice = didYouMean(kind, folders) || ` The folders are: ${folders.join(', ')}.`
  return at(`ClickHouse ${engine} has no kind "${kind}".${advice}`)
}
