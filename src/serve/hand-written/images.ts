// The images of hand-written pages. One is served only after a page has shown it, and under a name made here.
import fs from 'node:fs'
import path from 'node:path'
import { decoded, splitUrl } from '../../markdown/urls.ts'
import { hashOf } from '../../project/hash.ts'
import { isInside } from './tree.ts'

export const IMAGE = /\.(?:png|jpe?g|gif|svg|webp|avif)$/i
/** Where sites keep the files that a path from their root names. */
const PUBLIC_FOLDERS = ['', 'static', 'public']

export class Images {
  readonly #files = new Map<string, string>()
  readonly #folders: string[]

  /** No image outside these folders is served, even through a link. */
  constructor(folders: string[]) {
    this.#folders = folders.filter(fs.existsSync).map((folder) => fs.realpathSync(folder))
  }

  /** Where the image that the page `from` calls `url` is served. Undefined where there is none. */
  urlOf(url: string, from: string): string | undefined {
    if (/^https?:\/\//i.test(url)) return url
    const name = decoded(splitUrl(url).href)
    const starts = name.startsWith('/')
      ? foldersAbove(from).flatMap((folder) => PUBLIC_FOLDERS.map((inner) => path.join(folder, inner)))
      : [path.dirname(from)]
    const found = starts.map((start) => path.join(start, name)).find((file) => this.#isServable(file))
    if (!found) return undefined
    // A new name after each save makes the browser fetch the image again.
    const address = `_chdoc/${hashOf(found, fs.statSync(found).mtimeMs).slice(0, 16)}${path.extname(found)}`
    this.#files.set(address, found)
    return `/${address}`
  }

  read(address: string): Buffer | undefined {
    const file = this.#files.get(address)
    return file && this.#isServable(file) ? fs.readFileSync(file) : undefined
  }

  #isServable(file: string): boolean {
    if (!IMAGE.test(file) || !fs.existsSync(file)) return false
    const real = fs.realpathSync(file)
    return IMAGE.test(real) && fs.statSync(real).isFile() && this.#folders.some((folder) => isInside(folder, real))
  }
}

function foldersAbove(entry: string): string[] {
  const parent = path.dirname(entry)
  return parent === entry ? [] : [parent, ...foldersAbove(parent)]
}
