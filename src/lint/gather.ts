// Gathers what a run checks: the given paths, or else the engine's catalog and `content/`.
import fs from 'node:fs'
import path from 'node:path'
import picomatch from 'picomatch'
import { listContent, mergeContent } from '../catalog/content.ts'
import { loadCatalog } from '../catalog/load.ts'
import { type Catalog, type Entity, idOf } from '../catalog/schema.ts'
import { type Diagnostic, formatDiagnostic } from '../project/diagnostic.ts'
import { labelOf, type Project } from '../project/project.ts'
import { MARKDOWN_FILE } from '../project/walk.ts'
import { loadReference } from '../snapshots/reference.ts'
import { type Original, originalOf } from './metadata/index.ts'
import { descriptionOf, listPages, readPages, type Text } from './texts.ts'

export interface Gathered {
  /** The engine's catalog with `content/`. */
  catalog: Catalog
  original: Original
  /** The entities to check. */
  entities: Entity[]
  texts: Text[]
  problems: Diagnostic[]
  /** Whether this run would check the entity or the file with this id, if it existed. */
  covers(id: string): boolean
}

export async function gather(project: Project, paths: readonly string[]): Promise<Gathered> {
  const isWhole = paths.length === 0
  const roots = isWhole ? [path.join(project.root, 'content')] : paths.map((entry) => path.resolve(project.cwd, entry))
  const listed = listPages(project, paths)
  const base = await loadCatalog(project)
  const { catalog, diagnostics: own } = await loadReference(project, undefined, base)
  const content = listContent(project)
  const locales = [...new Set(content.flatMap(({ locale }) => locale ?? []))]
  const translated = locales.flatMap((locale) => mergeContent(catalog, project, locale).diagnostics)

  const matches = picomatch(project.config.lint.ignore, { bash: true, dot: true })
  const byId = new Map(catalog.entities.map((entity) => [idOf(entity), entity]))
  const byFile = new Map(content.map((entry) => [entry.file, byId.get(idOf(entry))]))
  const isLeftOut = (entity: Entity): boolean =>
    matches(idOf(entity)) || (entity.type === 'function' && entity.internal)
  const isIgnored = (file: string, entity = byFile.get(file)): boolean =>
    matches(file) || Boolean(entity && isLeftOut(entity))
  const files = listed.files.filter((file) => !isIgnored(labelOf(project, file)))
  const labels = new Set(listed.files.map((file) => labelOf(project, file)))
  const pages = readPages(project, files, roots, (file) => byFile.get(file))
  const entities = catalog.entities.filter(
    (entity) => !isLeftOut(entity) && (isWhole || (labels.has(entity.file ?? '') && !matches(entity.file ?? ''))),
  )
  // What `content/` adds to a description is checked in its file.
  const original = originalOf(base.catalog)
  const descriptions = entities.flatMap((entity) => {
    const known = original.find(entity)
    return known && entity.description.includes(known.description) ? descriptionOf(known) : []
  })

  const problems = [
    ...listed.diagnostics,
    ...[...own, ...translated].filter(({ file }) => isWhole || !file || labels.has(file)),
    // A mistaken directive in `content/` is for verify to report.
    ...(isWhole ? [] : pages.diagnostics),
  ]
  const checked = new Set([...entities.map(idOf), ...pages.texts.map(({ id }) => id)])
  const covers = (id: string): boolean => {
    const file = path.resolve(project.root, id)
    if (checked.has(id) || matches(id)) return checked.has(id)
    if (!MARKDOWN_FILE.test(id) && !fs.existsSync(file)) return isWhole
    return !labels.has(id) && roots.some((root) => file.startsWith(path.join(root, path.sep)))
  }
  return {
    catalog,
    original,
    entities,
    texts: [...descriptions, ...pages.texts],
    problems: [...new Map(problems.map((problem) => [formatDiagnostic(problem), problem])).values()],
    covers,
  }
}
