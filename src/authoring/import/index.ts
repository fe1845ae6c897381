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
import { additionOf, shareOf } from './compare.ts'
import { type Disagreement, driftOf, onlyInEngine } from './drift.ts'
import { faultIn, formatFile, quoted, sectionsOf } from './format.ts'
import { familiesOf, type PageSection, readPage } from './page.ts'
import { lostRemarks } from './remarks.ts'
import { readWriteup, type Writeup } from './writeup.ts'

export interface ImportOptions extends ProjectOptions {
  /** Pages, or folders of them. */
  paths: readonly string[]
  dryRun?: boolean
  /** The pages' language, where their script does not tell. */
  locale?: string
}

/** A heading that names an entity, and what became of the text under it. */
export interface ImportedSection {
  file: string
  line: number
  ids: string[]
  /** The names in the heading that the engine does not have. */
  onlyOnPage: string[]
  /** Its fields as they were read. Null where the engine has none of its names. */
  entry: Writeup | null
  /** Whether each of its fields found a place. Remarks beside a field that the engine has may still be kept aside. */
  placed: boolean
  disagreements: Disagreement[]
}

export interface ImportReport {
  sections: ImportedSection[]
  /** Of the categories and kinds that the pages cover, the entities that none of them has. */
  onlyInEngine: string[]
  /** The files that were written or, in a dry run, would be. */
  written: { file: string; fields: string[] }[]
  diagnostics: Diagnostic[]
}

/** Turns hand-written pages of functions or settings into the `content/` files that add their text to the engine's. */
export async function importPages(options: ImportOptions): Promise<ImportReport> {
  const project = loadProject(options)
  const given = localeFolder(options.locale)
  const pages = [...new Set(options.paths.flatMap((label) => pagesAt(path.resolve(project.cwd, label), label)))]
  const { catalog, diagnostics } = await loadCatalog(project)
  const [families, types] = [familiesOf(catalog), typesOf(catalog, project.config.lint.types)]
  const isType = (text: string): boolean =>
    /^[\w(]/.test(text) && /\p{L}{2}/u.test(text) && types.unknownIn(text).length === 0
  const report: ImportReport = { sections: [], onlyInEngine: [], written: [], diagnostics }
  const planned = new Map<string, string>()

  /** False where another text is in the way. */
  function write({ path: file, file: label, exists }: Destination, text: string, fields: string[]): boolean {
    const present = planned.get(file) ?? (exists ? withUnixLineEnds(readText(file, label).text) : undefined)
    if (present !== undefined) return present === text
    if (!options.dryRun) writeAtomic(file, text, label)
    planned.set(file, text)
    report.written.push({ file: label, fields })
    return true
  }

  function importPage(page: string, file: string): Diagnostic[] {
    const read = readPage(withUnixLineEnds(readText(page, file).text), file, families)
    const locale = options.locale ? given : read.locale
    const flags: { section: PageSection; cause: string }[] = []
    const notices: Diagnostic[] = []
    for (const section of read.sections) {
      const { line, entities, unknown } = section
      const writeup = entities.length ? readWriteup(section, isType) : null
      const result: ImportedSection = {
        file,
        line,
        ids: entities.map(idOf),
        onlyOnPage: unknown,
        entry: writeup,
        placed: Boolean(writeup),
        disagreements: [],
      }
      if (writeup || unknown.length) report.sections.push(result)
      if (!writeup && section.excerpts.some(({ raw }) => raw.trim())) {
        flags.push({
          section,
          cause: unknown.length ? `The engine has no ${unknown.join(', ')}.` : 'This text is about no one entity.',
        })
      }
      for (const entity of entities) {
        const share = shareOf(writeup as Writeup, entity, entities)
        result.disagreements.push(...driftOf(share, entity, locale !== undefined))
        const addition = additionOf(share, entity, locale !== undefined)
        const isPlaced = addition.unplaced.length === 0
        addition.unplaced.push(...lostRemarks(share, entity, addition, locale !== undefined))
        const fields = [
          ...sectionsOf(addition).map(([field]) => field),
          ...(addition.introducedIn ? ['introducedIn'] : []),
        ]
        if (fields.length === 0) continue
        const text = formatFile(addition, locale !== undefined)
        const target = destinationOf(project, locale, entity.kind, entity.name)
        const cause =
          faultIn(text, target.file, entity) ??
          (write(target, text, fields) ? undefined : `${target.file} exists, and is not overwritten.`)
        if (cause) flags.push({ section, cause })
        else if (addition.unplaced.length)
          notices.push(kept(file, line, `Some of this has no place in ${entity.name}.`, target))
        result.placed &&= !cause && isPlaced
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

  for (const page of pages)
    diagnostics.push(...guarded(labelOf(project, page), () => importPage(page, labelOf(project, page))))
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
