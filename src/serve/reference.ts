// The generated reference, as `build --target html` would write it. A page is rendered when it is first asked for.
import path from 'node:path'
import type { LoadedCatalog } from '../catalog/read.ts'
import { type Entity, idOf } from '../catalog/schema.ts'
import { pagePath } from '../markdown/urls.ts'
import { labelOf, loadProject, type Project } from '../project/project.ts'
import { MARKDOWN_FILE } from '../project/walk.ts'
import { prepareOnce, referenceEntries, referenceFrame, referenceView } from '../render/html/reference.ts'
import { type BuildOptions, configOf, INPUTS, NOT_IN_CATALOG } from '../render/index.ts'
import type { Page } from '../render/plan/page.ts'
import { Memo } from '../render/write/memo.ts'
import { loadReference } from '../snapshots/reference.ts'
import type { Owner, ServedPage, ServedSite, SiteSource } from './site.ts'

const BATCH = 100

/** `base` is the engine's catalog, which is read only once. */
export function referenceSource(first: Project, options: BuildOptions, base: Promise<LoadedCatalog>): SiteSource {
  const memo = new Memo()
  let reference: LoadedCatalog | undefined

  async function load(changed: string[]): Promise<ServedSite> {
    if (!changed.every((file) => NOT_IN_CATALOG.test(labelOf(first, file)))) reference = undefined
    const project = loadProject(options)
    const config = configOf(project, { target: 'html', locale: options.locale })
    reference ??= await loadReference(project, config.locale, await base)
    const { catalog, diagnostics } = reference
    const rendering = prepareOnce({ project, config, catalog, memo })
    const { site, sources, fileOf } = rendering
    const frame = referenceFrame(rendering, catalog.engine)
    const pages = site.pages.map(
      (page): ServedPage => ({
        file: fileOf(page),
        owners: ownersOn(page, config.locale),
        tally: page === site.home ? frame.menu : undefined,
        render: (afterCode) => referenceView(rendering, page, afterCode),
      }),
    )
    return {
      frame,
      pages: new Map(pages.map((page) => [page.file, page])),
      diagnostics: () => [...diagnostics, ...site.diagnostics, ...sources.diagnostics],
      // An error can take an entity off its page, so every page shows it.
      concerns: (page, { severity, file }) =>
        severity !== 'warning' ||
        page.tally !== undefined ||
        page.owners.some(({ id }) => file && idsOf(file).includes(id)),
      outdated: changed.flatMap((file) => idsOf(labelOf(project, file))),
      batch: BATCH,
      partOf: (owners) => ({ only: [globOf(owners)] }),
      searchEntries: () => referenceEntries(rendering),
      imageAt: (address) => sources.images.get(address)?.data,
      locate: (address) => pages.find(({ file }) => pagePath(file.replace(/\.html$/, '')) === pagePath(address))?.file,
    }
  }
  return { inputs: INPUTS.map((name) => path.resolve(first.root, name)), reads: () => true, load }
}

/** A guide's id is its file. An entity's file has the entity's id, after its locale if it is a translation. */
function idsOf(file: string): string[] {
  return [file, file.replace(/^content\//, '').replace(MARKDOWN_FILE, '')]
}

function ownersOn({ document, entries }: Page, locale: string): Owner[] {
  const owners = entries
    .filter(({ entity }) => mayHaveExamples(entity))
    .flatMap(({ entity, anchor }) => {
      const isTranslated = entity.file?.startsWith(`content/${locale}/`)
      return [idOf(entity), ...(isTranslated ? [`${locale}/${idOf(entity)}`] : [])].map((id) => ({ id, anchor }))
    })
  return document ? [{ id: document.file, anchor: '' }, ...owners] : owners
}

function mayHaveExamples({ examples, file, description }: Entity): boolean {
  return examples.length > 0 || file !== null || /```|~~~|┌/.test(description)
}

/** One glob for all the ids, since `verify` searches for a near miss of each glob that matches nothing. */
function globOf(ids: string[]): string {
  const escaped = ids.map((id) => id.replace(/[\\*?[\]{}(),!|+@]/g, '\\$&'))
  return ids.length > 1 ? `{${escaped.join(',')}}` : escaped.join('')
}
