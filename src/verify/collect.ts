// Gathers the scripts of a run: from the given paths, or else from the engine and `content/`.

import fs from 'node:fs'
import path from 'node:path'
import { listContent, mergeContent, UNPLACED_FOLDER } from '../catalog/content.ts'
import { type LoadedCatalog, readCatalog } from '../catalog/read.ts'
import { type Entity, idOf } from '../catalog/schema.ts'
import { scriptOfEntity } from '../catalog/script.ts'
import { type PageFile, readPage } from '../examples/page.ts'
import { proseSteps, type Script, type Scripts, type Step } from '../examples/script.ts'
import { ChdocError, type Diagnostic } from '../project/diagnostic.ts'
import { labelOf } from '../project/project.ts'
import { remembering } from '../project/remember.ts'
import { takingTurns } from '../project/turns.ts'
import { isDirectory, walk } from '../project/walk.ts'
import type { ExampleRecord } from '../snapshots/format.ts'
import type { Run, VerifyOptions } from './options.ts'
import { NO_CACHE } from './run/cache.ts'
import { cachedScripts } from './run/cached-page.ts'
import { mayNameProse } from './select.ts'

export interface Collected extends Scripts {
  /** Each page as it was read, by its name in reports. */
  pages: Map<string, PageFile>
  /** The names of the files that these pages include. */
  partials: Set<string>
  /** Whether this entry's example would be among the scripts, if it still existed. */
  covers(entry: ExampleRecord): boolean
}

/** The engine's catalog, with the SQL found so far in its descriptions. */
interface EngineText extends LoadedCatalog {
  prose: Record<string, Step[]>
}

type Reader = Pick<Run, 'project' | 'cache'> & Pick<VerifyOptions, 'includeFrom'>

const rememberScript = remembering<Script>()

export async function collect(
  run: Run,
  { paths = [], only = [], update, includeFrom }: VerifyOptions,
): Promise<Collected> {
  // An update edits pages by what was found in them, so it trusts only a fresh reading.
  const reader = { project: run.project, cache: update ? NO_CACHE : run.cache, includeFrom }
  const collected = await (paths.length ? collectPaths(reader, paths) : collectProject(run, reader, only))
  for (const page of collected.pages.values()) for (const file of page.included) run.included?.add(file)
  return collected
}

async function collectPaths(reader: Reader, paths: readonly string[]): Promise<Collected> {
  const roots = paths.map((entry) => path.resolve(reader.project.cwd, entry))
  const diagnostics: Diagnostic[] = []
  const files = roots.flatMap((root, index) => {
    const found = isDirectory(root) ? walk(root) : fs.existsSync(root) ? [root] : []
    const message = fs.existsSync(root)
      ? 'There is no Markdown file in this folder.'
      : 'There is no such file or folder.'
    if (found.length === 0) diagnostics.push({ severity: 'fatal', file: paths[index], message })
    return found
  })
  const pages = await readPages(reader, [...new Set(files)], roots)
  return { ...pages, diagnostics: [...diagnostics, ...pages.diagnostics] }
}

async function collectProject(
  { project, engine, cache }: Run,
  reader: Reader,
  only: readonly string[],
): Promise<Collected> {
  const stored = cache.get<EngineText>('@catalog', null)
  const text: EngineText = stored ?? { ...(await readCatalog(engine, ['columns', 'settings_changes'])), prose: {} }
  const { catalog, diagnostics, prose } = text
  const merged = mergeContent(catalog, project)
  const isLeftOut = (entity: Entity): boolean =>
    entity.type === 'function' && entity.internal && !project.config.build.internal
  const wantsProse = mayNameProse(only)
  let hasGrown = !stored

  const embedded = merged.catalog.entities.flatMap((entity, index): Script[] => {
    const [id, original = ''] = [idOf(entity), catalog.entities[index]?.description]
    if (isLeftOut(entity) || (entity.examples.length === 0 && !wantsProse)) return []
    // What `content/` adds to a description is checked in its file.
    const isKept = entity.description === original || entity.description.includes(original)
    if (isKept && !prose[id]) {
      prose[id] = proseSteps(id, original).map(({ block: _block, place: _place, ...step }) => step)
      hasGrown = true
    }
    const steps = isKept ? (prose[id] ?? []) : []
    return steps.length || entity.examples.length
      ? [rememberScript(entity, '', () => scriptOfEntity(entity, steps))]
      : []
  })
  if (hasGrown) cache.set('@catalog', null, text)

  const root = path.join(project.root, 'content')
  const unplaced = new Set(listContent(project).flatMap((entry) => (entry.kind === UNPLACED_FOLDER ? entry.path : [])))
  const pages = await readPages(
    reader,
    walk(root).filter((file) => !unplaced.has(file)),
    [root],
  )
  const scripts = embedded.filter(({ steps }) => steps.some(({ id }) => id))
  // An older engine lacks whole kinds of example, which does not make their entries wrong.
  const kinds = new Set(scripts.map(({ id }) => id.split('/')[0]))
  const isThin = diagnostics.length > 0
  const leftOut = new Set(catalog.entities.filter(isLeftOut).map(idOf))
  return {
    ...pages,
    scripts: [...scripts, ...pages.scripts],
    diagnostics: [...diagnostics, ...merged.diagnostics, ...pages.diagnostics],
    covers: (entry) =>
      entry.page
        ? pages.covers(entry)
        : !leftOut.has(entry.id.replace(/#[^#]*$/, '')) && (!isThin || kinds.has(entry.id.split('/')[0])),
  }
}

async function readPages(
  { project, cache, includeFrom = [] }: Reader,
  files: readonly string[],
  roots: readonly string[],
): Promise<Collected> {
  // An entity's file shares the entity's id, so that one `--only` takes all of its examples.
  const ids = new Map(
    listContent(project).map(({ path: file, locale, kind, name }) => [
      file,
      [locale, kind, name].filter(Boolean).join('/'),
    ]),
  )
  const collected: Omit<Collected, 'covers'> = { scripts: [], diagnostics: [], pages: new Map(), partials: new Set() }
  const folders = [...includeFrom, ...roots.map((root) => (isDirectory(root) ? root : path.dirname(root)))]
  const find = cachedScripts(cache)
  const giveTurn = takingTurns()
  for (const file of files) {
    await giveTurn()
    project.signal?.throwIfAborted()
    const label = labelOf(project, file)
    try {
      const page = readPage(project, file, folders, ids.get(file), find)
      // An entity's examples are published apart from their file, so each must stand alone.
      if (ids.has(file)) for (const { steps } of page.scripts) for (const step of steps) step.context = undefined
      collected.pages.set(label, page)
      for (const partial of page.included) collected.partials.add(labelOf(project, partial))
      for (const script of page.scripts) collected.scripts.push(script)
      for (const diagnostic of page.diagnostics) collected.diagnostics.push(diagnostic)
    } catch (error) {
      if (!(error instanceof ChdocError)) throw error
      collected.diagnostics.push(error.diagnostic)
    }
  }
  const unread = new Set(collected.diagnostics.flatMap(({ severity, file }) => (severity === 'fatal' ? [file] : [])))
  const covers = ({ page }: ExampleRecord): boolean => {
    if (page === undefined || unread.has(page)) return false
    const file = path.resolve(project.root, page)
    return (
      collected.pages.has(page) ||
      (!fs.existsSync(file) && roots.some((root) => file.startsWith(path.join(root, path.sep))))
    )
  }
  return { ...collected, covers }
}
