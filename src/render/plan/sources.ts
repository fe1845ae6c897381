import fs from 'node:fs'
import path from 'node:path'
import type { Diagnostic } from '../../project/diagnostic.ts'
import { readText } from '../../project/files.ts'
import type { OutputFile } from '../output/folder.ts'
import { assetName } from '../output/ownership.ts'
import type { Page } from './page.ts'

const IMAGE = /\.(?:png|jpe?g|gif|svg|webp|avif)$/i

type Written = Pick<Page, 'document' | 'entries'>

/** Leads from a link on a page back to the file of `content/` in which it was written. */
export class Sources {
  readonly diagnostics: Diagnostic[] = []
  readonly images = new Map<string, OutputFile>()
  /** Counts look-ups, so that the linker can tell whether a page caused any. */
  uses = 0
  readonly #root: string

  constructor(root: string) {
    this.#root = root
  }

  report(page: Written, url: string, message: string, severity: Diagnostic['severity'] = 'error'): undefined {
    this.diagnostics.push({ severity, message, rule: 'link', ...this.#placeOf(page, url) })
  }

  /** Whether a file of `content/` has this link, and not only the engine's text. */
  isWritten(page: Written, url: string): boolean {
    return this.#placeOf(page, url).line !== undefined
  }

  /** Gives the copy's path in the output folder. The engine's own text has no files beside it. */
  copyImage(page: Page, url: string): string | undefined {
    const { file: source } = this.#placeOf(page, url)
    if (!source) return undefined
    const full = path.resolve(this.#root, path.dirname(source), url)
    if (!IMAGE.test(full) || !fs.existsSync(full) || !fs.statSync(full).isFile())
      return this.report(page, url, `There is no image "${url}" beside this file.`)
    const data = fs.readFileSync(full)
    const file = assetName(data, path.extname(full))
    this.images.set(file, { file, data })
    return file
  }

  #placeOf({ document, entries }: Written, url: string): Pick<Diagnostic, 'file' | 'line'> {
    this.uses++
    const endsAt = (rest: string, index: number): boolean => index > 0 && !/^\w/.test(rest)
    const hasUrl = (line: string): boolean => [url, encodeURI(url)].some((form) => line.split(form).some(endsAt))
    for (const file of [document?.file, ...entries.map(({ entity }) => entity.file)]) {
      const lines = file ? readText(path.resolve(this.#root, file), file).text.split(/\r\n?|\n/) : []
      const line = lines.findIndex(hasUrl) + 1
      if (file && line) return { file, line }
    }
    return { file: document?.file }
  }
}
