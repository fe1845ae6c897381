// Hand-written pages as a site. A page's address is its file's path, so the relative links between pages just work.
import fs from 'node:fs'
import path from 'node:path'
import { ChdocError } from '../../project/diagnostic.ts'
import type { Project } from '../../project/project.ts'
import { isDirectory, MARKDOWN_FILE, walk } from '../../project/walk.ts'
import { filesIn, type MenuItem } from '../../render/html/menu.ts'
import { parseLocale, readLocale } from '../../render/write/locale.ts'
import { FIXTURE_OR_RECORD } from '../../verify/index.ts'
import type { ServedPage, ServedSite, SiteSource } from '../site.ts'
import { IMAGE, Images } from './images.ts'
import { WrittenPage } from './page.ts'
import { commonFolder, isInside, locate, treeOf } from './tree.ts'

const BATCH = 12

export function handWrittenSource(project: Project, paths: string[]): SiteSource {
  const roots = paths.map((entry) => path.resolve(project.cwd, entry))
  const folders = roots.map((root) => (isDirectory(root) ? root : path.dirname(root)))
  const top = commonFolder(folders)
  // Addresses start at the project's folder where they can, since a site's own links often do.
  const base = isInside(project.root, top) ? project.root : path.dirname(top)
  const addressOf = (file: string): string => path.relative(base, file).replaceAll(path.sep, '/')
  const { labels } = parseLocale(readLocale(project, 'en'), project.config.build.product)
  const images = new Images([project.root, ...folders])
  let files = new Map<string, WrittenPage>()

  function list(): string[] {
    return roots.flatMap((root, index) => {
      const found = isDirectory(root) ? walk(root) : fs.existsSync(root) ? [root] : []
      // An editor may remove a file for a moment as it saves, so only the first listing must find pages.
      if (found.length || files.size) return found
      const message = isDirectory(root)
        ? 'There is no Markdown file in this folder.'
        : 'There is no such file or folder.'
      throw new ChdocError(message, { file: paths[index] })
    })
  }

  const load: SiteSource['load'] = async (changed, watchToo) => {
    const known = files
    const isListed = changed.length > 0 && changed.every((file) => known.has(file) && fs.existsSync(file))
    const outdated = [...known.values()].filter((page) => changed.some((file) => page.isMadeOf(file)))
    const pageAt = (file: string): WrittenPage => {
      const page = known.get(file)
      return page && !outdated.includes(page)
        ? page
        : new WrittenPage({ path: file, root: project.root, folders }, addressOf(file))
    }
    const listed = isListed ? [] : list()
    files = new Map((listed.length ? listed : [...known.keys()]).map((file) => [file, pageAt(file)]))
    return {
      ...siteOf([...files.values()]),
      outdated: outdated.map(({ id }) => id),
      partOf(owners) {
        const paths = owners.map((id) => path.resolve(project.root, id))
        watchToo(paths.flatMap((file) => files.get(file)?.text.included ?? []))
        return { paths, includeFrom: folders }
      },
    }
  }

  function siteOf(all: WrittenPage[]): Omit<ServedSite, 'outdated' | 'partOf'> {
    const byAddress = new Map(all.map((file) => [file.address, file]))
    const ids = new Set(all.map(({ id }) => id))
    const menu = treeOf(all, addressOf(top))
    const title = path.basename(top) || top
    const pageOf = (item: MenuItem): ServedPage => {
      const { file = '', children } = item
      const found = byAddress.get(file)
      if (!found) return folderPage(file, item.label, children ?? [])
      const imageUrl = (url: string): string | undefined => images.urlOf(url, found.path)
      const render: ServedPage['render'] = (afterCode) => found.view({ labels, imageUrl, afterCode })
      return { file, owners: [{ id: found.id, anchor: '' }], render }
    }
    const pages = [folderPage('', title, menu), ...filesIn(menu).map(pageOf)]
    const isOneFile = roots.length === 1 && files.has(roots[0] ?? '')
    return {
      frame: { title, home: isOneFile ? (all[0]?.address ?? '') : '', language: 'en', labels, menu },
      pages: new Map(pages.map((page) => [page.file, page])),
      batch: BATCH,
      diagnostics: () => [],
      concerns: ({ owners, tally }, { file, severity }) =>
        file && ids.has(file) ? owners[0]?.id === file : severity !== 'warning' || tally !== undefined,
      searchEntries: () => all.flatMap((page) => page.searchEntries()),
      imageAt: (address) => images.read(address),
      locate: (address) => locate(address, all, pages),
    }
  }

  return {
    inputs: [...roots, ...['snapshots', 'content/fixtures'].map((name) => path.join(project.root, name))],
    reads: (file) =>
      [MARKDOWN_FILE, FIXTURE_OR_RECORD, IMAGE].some((kind) => kind.test(file)) ||
      [...files.values()].some((page) => page.isMadeOf(file)),
    load,
  }
}

function folderPage(file: string, title: string, tally: MenuItem[]): ServedPage {
  const render: ServedPage['render'] = () => ({ file, title, description: '', article: { sections: [], outline: [] } })
  return { file, owners: [], tally, render }
}
