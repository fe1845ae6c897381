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
import { planSite } from './plan/site.ts'
import { Sources } from './plan/sources.ts'
import { TARGETS } from './targets.ts'
import { parseLocale, readLocale } from './write/locale.ts'
import type { Memo } from './write/memo.ts'
import { Reader } from './write/reader.ts'
import type { Style } from './write/style.ts'
import { comment } from './write/syntax.ts'
import { createRenderer, loadTemplates } from './write/templates.ts'
import { PageWriter } from './write/writer.ts'

interface Generation {
  project: Project
  config: BuildConfig
  catalog: Catalog
  folder: Folder
  memo: Memo
}

interface Generated {
  outputs: OutputFile[]
  pages: number
  diagnostics: Diagnostic[]
}

export function generate({ project, config, catalog, folder, memo }: Generation): Generated {
  const localeFiles = readLocale(project, config.locale)
  const style: Style = memo.keep('style', [config, localeFiles], () => ({
    config,
    target: TARGETS[config.target],
    locale: parseLocale(localeFiles, config.product),
    reader: memo.keep('reader', [], () => new Reader()),
  }))
  const site = planSite(project, catalog.entities, style, memo)

  const templates = loadTemplates(project, site.diagnostics)
  const render = memo.keep('render', [style, templates], () => createRenderer(templates, style, catalog.engine))
  const drafts = new Map(
    site.pages.map((page) => [page.path, memo.keep(`draft ${page.path}`, [render, page], () => render(page))]),
  )

  // A site may keep its own pages under the other extension.
  const [usual, other] = [style.target.extension, style.target.extension === '.md' ? '.mdx' : '.md']
  const files = new Map(
    site.pages.map((page) => [page.path, page.path + (folder.isHandWritten(page.path + other) ? other : usual)]),
  )
  const fileOf = (page: Page): string => files.get(page.path) ?? ''
  const sources = new Sources(project.root)
  const link = createLinker({ site, style, drafts, sources, fileOf, memo })
  const pages = site.pages.map((page): OutputFile => {
    const [file, region] = [fileOf(page), link(page)]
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
