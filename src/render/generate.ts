// The catalog to the files of a site: plan the pages, render each, settle the links, and add the listings.
import matter from 'gray-matter'
import type { Catalog } from '../catalog/schema.ts'
import type { BuildConfig } from '../project/build-config.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import type { Project } from '../project/project.ts'
import { createLinker } from './links/linker.ts'
import type { Folder, OutputFile } from './output/folder.ts'
import { listings } from './output/navigation.ts'
import { stampOf } from './output/ownership.ts'
import type { Page } from './plan/page.ts'
import { planSite, type Site } from './plan/site.ts'
import { Sources } from './plan/sources.ts'
import { TARGETS } from './targets.ts'
import { parseLocale, readLocale } from './write/locale.ts'
import type { Memo } from './write/memo.ts'
import { Reader } from './write/reader.ts'
import type { Style } from './write/style.ts'
import { comment } from './write/syntax.ts'
import { createRenderer, type Draft, loadTemplates } from './write/templates.ts'
import { PageWriter } from './write/writer.ts'

export interface Generation {
  project: Project
  config: BuildConfig
  catalog: Catalog
  folder: Folder
  memo: Memo
}

export interface Generated {
  outputs: OutputFile[]
  pages: number
  diagnostics: Diagnostic[]
}

export interface Rendering {
  site: Site
  style: Style
  sources: Sources
  /** A page's file, from the output folder. */
  fileOf(page: Page): string
  /** A page's Markdown with its links settled. It is rendered when it, or one of its anchors, is first asked for. */
  bodyOf(page: Page): string
}

export function styleOf(project: Project, config: BuildConfig, memo: Memo): Style {
  const localeFiles = readLocale(project, config.locale)
  return memo.keep('style', [config, localeFiles], () => ({
    config,
    target: TARGETS[config.target],
    locale: parseLocale(localeFiles, config.product),
    reader: memo.keep('reader', [], () => new Reader()),
  }))
}

/** Plans the site, and renders nothing yet. */
export function prepare({
  project,
  config,
  catalog,
  folder,
  memo,
}: Omit<Generation, 'folder'> & { folder?: Folder }): Rendering {
  const style = styleOf(project, config, memo)
  const site = planSite(project, catalog, style, memo)

  const templates = loadTemplates(project, site.diagnostics)
  const render = memo.keep('render', [style, templates], () => createRenderer(templates, style, catalog.engine))
  const byPath = new Map(site.pages.map((page) => [page.path, page]))
  const drafts = new Map<string, Draft>()
  const draftOf = (path: string): Draft | undefined => {
    const page = byPath.get(path)
    if (page && !drafts.has(path))
      drafts.set(
        path,
        memo.keep(`draft ${path}`, [render, page], () => render.page(page)),
      )
    return drafts.get(path)
  }

  // A site may keep its own pages under the other extension.
  const [usual, other] = [style.target.extension, style.target.extension === '.md' ? '.mdx' : '.md']
  const files = new Map(
    site.pages.map((page) => [page.path, page.path + (folder?.isHandWritten(page.path + other) ? other : usual)]),
  )
  const fileOf = (page: Page): string => files.get(page.path) ?? ''
  const sources = new Sources(project.root)
  return { site, style, sources, fileOf, bodyOf: createLinker({ site, style, draftOf, sources, fileOf, memo }) }
}

export function generate(generation: Generation): Generated {
  const { config, memo } = generation
  const { site, style, sources, fileOf, bodyOf } = prepare(generation)
  const pages = site.pages.map((page): OutputFile => {
    const [file, region] = [fileOf(page), bodyOf(page)]
    const inputs = [style, page.title, page.label, page.description, page.position, page.document, region]
    const data = memo.keep(`file ${file}`, inputs, () => wholePage(page, file, region, style))
    return { file, region, data, optional: page.lists !== undefined }
  })

  return {
    outputs: [...pages, ...sources.images.values(), ...listings(site, config.target, fileOf)],
    pages: pages.length,
    diagnostics: [...site.diagnostics, ...sources.diagnostics],
  }
}

function wholePage(page: Page, file: string, body: string, style: Style): Buffer {
  const { target } = style
  const { title, description, slug, sidebar_label, sidebar_position, id, ...own } = page.document?.frontMatter ?? {}
  const data = { ...target.frontMatter(page), ...own }
  const parts = [
    matter.stringify({ content: '' }, data, { lineWidth: -1 } as object).trimEnd(),
    comment(stampOf(file), target.syntax),
    target.showsTitle ? '' : `# ${new PageWriter(page, style).phrase([{ type: 'text', value: page.title }])}`,
    body,
  ]
  return Buffer.from(`${parts.filter(Boolean).join('\n\n')}\n`)
}
