// The folders of hand-written pages: their menu, and the page that a link means.
import path from 'node:path'
import { pagePath } from '../../markdown/urls.ts'
import { groupBy } from '../../project/group.ts'
import type { MenuItem } from '../../render/html/menu.ts'
import type { WrittenPage } from './page.ts'

const FRONT_PAGE = /(?:^|\/)(?:index|readme)\.\w+$/i

export function isInside(folder: string, entry: string): boolean {
  return path.join(entry, path.sep).startsWith(path.join(folder, path.sep))
}

export function commonFolder(folders: string[]): string {
  let common = folders[0] ?? ''
  while (!folders.every((folder) => isInside(common, folder)) && common !== path.dirname(common))
    common = path.dirname(common)
  return common
}

/** The menu of the folder at this address: its own front page, its folders, and then its other pages. */
export function treeOf(files: WrittenPage[], folder: string): MenuItem[] {
  const prefix = folder && `${folder}/`
  const groups = groupBy(files, ({ address }) => /^[^/]*(?=\/)/.exec(address.slice(prefix.length))?.[0] ?? '')
  const own = groups.get('') ?? []
  groups.delete('')
  const itemOf = (file: WrittenPage): MenuItem => ({
    file: file.address,
    // A title costs a read of its file, and a page shows only a few of a large site's titles.
    get label() {
      return file.text.label
    },
  })
  return [
    ...own.filter(({ address }) => FRONT_PAGE.test(address)).map(itemOf),
    ...[...groups].map(([name, inside]) => {
      return { label: name, file: `${prefix}${name}/`, children: treeOf(inside, prefix + name) }
    }),
    ...own.filter(({ address }) => !FRONT_PAGE.test(address)).map(itemOf),
  ]
}

/** A site's links leave out extensions, may use a page's slug, and may start below the folder that is served. */
export function locate(address: string, files: WrittenPage[], pages: { file: string }[]): string | undefined {
  const wanted = pagePath(address)
  const endingSo = files.filter((file) => pagePath(file.address).endsWith(`/${wanted}`))
  const found =
    files.find((file) => pagePath(file.address) === wanted) ??
    files.find(({ text }) => text.slug && pagePath(text.slug) === wanted) ??
    (endingSo.length === 1 ? endingSo[0] : undefined)
  return found?.address ?? pages.find(({ file }) => file === `${wanted}/`)?.file
}
