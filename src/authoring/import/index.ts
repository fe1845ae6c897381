import fs from 'node:fs'
import path from 'node:path'
import { guarded, UNPLACED_FOLDER } from '../../catalog/content.ts'
import { loadCatalog } from '../../catalog/load.ts'
import { idOf } from '../../catalog/schema.ts'
import { typesOf } from '../../catalog/type-names.ts'
import { ChdocError, type Diagnostic } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds, writeAtomic } from '../../project/files.ts'
import { hashOf } from '../../project/hash.ts'
import { labelOf, loadProject, type ProjectOptions } from '../../project/project.ts'
import { isDirectory, walk } from '../../project/walk.ts'
import { type Destination, destinationOf, localeFolder } from '../destination.ts'
import { definedBy, isNotInClickHouse } from './define.ts'
import { onlyInEngine } from './drift.ts'
import { faultIn, quoted } from './format.ts'
import { familiesOf, type ImportedPage, type PageSection, readPage } from './page.ts'
import type { ImportReport } from './report.ts'
import { readSection } from './section.ts'

export interface ImportOptions extends ProjectOptions {
  /** Pages, or folders of them. */
  paths: readonly string[]
  dryRun?: boolean
  /** The pages' language, where their script does not tell. */
  locale?: string
  /** Write a file with `define: true` for each function or setting that the engine lacks. */
  define?: boolean
}

/** Turns hand-written pages of functions or settings into the `content/` files that add their text to the engine's. */
export async function importPages(options: ImportOptions): Promise<ImportReport> {
  const project = loadProject(options)
  const given = localeFolder(options.locale)
  const pages = [...new Set(options.paths.flatMap((label) => pagesAt(path.resolve(project.cwd, label), label)))]
  const folders = options.paths.map((label) => path.resolve(project.cwd, label)).filter(isDirectory)
  const { catalog, diagnostics } = await loadCatalog(project)
  const [families, types] = [familiesOf(catalog), typesOf(catalog, project.config.lint.types)]
  const isType = (text: string): boolean =>
    /^[\w(]/.test(text) && /\p{L}{2}/u.test(text) && types.unknownIn(text).length === 0
  const report: ImportReport = { sections: [], onlyInEngine: [], written: [], diagnostics }
  const planned = new Map<string, string>()

  /** False where the file has, or is about to have, a different text. */
  function write({ path: file, file: label, exists }: Destination, text: string, fields: string[]): boolean {
    const present = planned.get(file) ?? (exists ? withUnixLineEnds(readText(file, label).text) : undefined)
    if (present !== undefined) return present === text
    if (!options.dryRun) writeAtomic(file, text, label)
    planned.set(file, text)
    report.written.push({ file: label, fields })
    return true
  }

  const sources: { page: string; file: string; read: ImportedPage }[] = []
  for (const page of pages) {
    const [file, place] = [labelOf(project, page), { path: page, root: project.root, folders }]
    const faults = guarded(file, () => {
      const read = readPage(withUnixLineEnds(readText(page, file).text), file, place, families)
      sources.push({ page, file, read: options.locale ? { ...read, locale: given } : read })
      return []
    })
    diagnostics.push(...faults)
  }
  const ownSections = new Set(
    sources.flatMap(({ read: { locale, sections } }) =>
      sections.flatMap(({ entities, isByAlias, isGenerated }) =>
        isByAlias || isGenerated ? [] : entities.map((entity) => `${locale}/${idOf(entity)}`),
      ),
    ),
  )

  function importPage(page: string, file: string, read: ImportedPage): Diagnostic[] {
    const { locale } = read
    const flags: { section: PageSection; cause: string }[] = []
    const notices = [...read.diagnostics]
    for (const section of read.sections) {
      const { line, unknown } = section
      const definable = definedBy(section, read, file, catalog)
      const found = readSection(section, options.define ? definable : [], locale !== undefined, isType)
      let placed = Boolean(found)
      for (const { entity, text, fields, keepsField, keepsText } of found?.files ?? []) {
        const target = destinationOf(project, locale, entity.kind, entity.name)
        // A site may have a hand-written section, and a generated copy of it on another page.
        const isCopy = section.isGenerated && fields.every((field) => field === 'unplaced')
        if (isCopy && found && planned.get(target.path)?.includes(found.writeup.description)) continue
        const yields = section.isByAlias && ownSections.has(`${locale}/${idOf(entity)}`)
        const cause =
          (yields ? `This is about an alias of ${entity.name}, which has a section of its own.` : undefined) ??
          faultIn(text, target.file, entity) ??
          (write(target, text, fields) ? undefined : `${target.file} exists, and is not overwritten.`)
        if (cause) flags.push({ section, cause })
        else if (keepsText) notices.push(kept(file, line, `Some of this has no place in ${entity.name}.`, target))
        if (!cause && entity.origin === 'content' && isNotInClickHouse(entity, catalog)) {
          const message = `ClickHouse ${catalog.engine} has no ${entity.name}. Unless it is your own, delete ${target.file}.`
          notices.push({ severity: 'warning', file, line, message })
        }
        placed &&= !cause && !keepsField
      }
      const { ids = [], writeup: entry = null, disagreements = [] } = found ?? {}
      if (found || unknown.length)
        report.sections.push({
          file,
          line,
          ids,
          onlyOnPage: unknown,
          entry,
          placed,
          generated: section.isGenerated,
          disagreements,
        })
      if (!found && section.excerpts.some(({ raw }) => raw.trim())) {
        const advice = definable.length ? ' To publish it all the same, import with --define.' : ''
        const cause = unknown.length
          ? `The engine has no ${unknown.join(', ')}.${advice}`
          : 'This text is about no one entity.'
        flags.push({ section, cause })
      }
    }
    if (flags.length === 0) return notices
    const texts = [...new Set(flags.map(({ section }) => section.raw))]
    // The hash keeps pages of one name apart, and makes a second import of a page write nothing.
    const target = destinationOf(
      project,
      locale,
      UNPLACED_FOLDER,
      `${path.parse(page).name}-${hashOf(texts).slice(0, 6)}`,
    )
    write(
      target,
      `Text of ${path.basename(page)} that chdoc import could not place.\n\n${texts.map(quoted).join('\n\n')}\n`,
      ['unplaced'],
    )
    return [...notices, ...flags.map(({ section, cause }) => kept(file, section.line, cause, target))].sort(
      (a, b) => (a.line ?? 0) - (b.line ?? 0),
    )
  }

  for (const { page, file, read } of sources) diagnostics.push(...guarded(file, () => importPage(page, file, read)))
  if (report.sections.length === 0) {
    diagnostics.push({ severity: 'fatal', message: 'No heading in these pages names a function or a setting.' })
  }
  return { ...report, onlyInEngine: onlyInEngine(report.sections, catalog) }
}

function pagesAt(given: string, label: string): string[] {
  if (!fs.existsSync(given)) throw new ChdocError('There is no such page or folder.', { file: label })
  const pages = isDirectory(given) ? walk(given) : [given]
  if (pages.length === 0) throw new ChdocError('There is no Markdown page in this folder.', { file: label })
  return pages
}

function kept(file: string, line: number, cause: string, target: Destination): Diagnostic {
  return {
    severity: 'warning',
    file,
    line,
    message: `${cause} Its text goes to ${target.file}.`,
    rule: 'unplaced-text',
  }
}
