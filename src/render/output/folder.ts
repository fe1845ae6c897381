// Compares what was generated with the output folder, and brings the folder up to date.
import fs from 'node:fs'
import path from 'node:path'
import { ChdocError, type Diagnostic } from '../../project/diagnostic.ts'
import { encode, readText, reasonOf, writeAtomic } from '../../project/files.ts'
import { isOurs, mayBeOurs } from './ownership.ts'
import { faultOf, findMarkers, withRegion } from './regions.ts'

export interface OutputFile {
  /** From the output folder, with forward slashes. */
  file: string
  data: Buffer
  /** For a page: what goes between markers. */
  region?: string
  /** The site stands without it, so a hand-written file in its place is no error. */
  optional?: boolean
}

export interface FileChange {
  file: string
  /** Undefined where the file does not exist, before or after. */
  before?: Buffer
  after?: Buffer
}

const LEFT_BY_A_KILL = /(?:^|\/)\.chdoc-[\da-f]{12}\.tmp$/

export class Folder {
  readonly #files = new Set<string>()
  readonly root: string
  readonly #label: string

  /** `label` is the name that messages give the folder. */
  constructor(root: string, label: string) {
    this.root = root
    this.#label = label
    if (fs.existsSync(root)) this.#attempt('', 'read this folder', () => this.#list(''))
  }

  get files(): string[] {
    return [...this.#files]
  }

  /** Whether a file has this ASCII text, whatever its encoding. */
  holds(file: string, text: string): boolean {
    return this.#read(file)?.toString('latin1').replaceAll('\0', '').includes(text) ?? false
  }

  labelOf(file: string): string {
    return path.posix.join(this.#label, file)
  }

  isHandWritten(file: string): boolean {
    const bytes = this.#files.has(file) ? this.#read(file) : undefined
    return bytes !== undefined && !isOurs(file, bytes)
  }

  compare(outputs: OutputFile[], diagnostics: Diagnostic[]): FileChange[] {
    const wanted = new Set(outputs.map(({ file }) => file))
    const removed = [...this.#files].flatMap((file) => {
      const before = !wanted.has(file) && mayBeOurs(file) ? this.#read(file) : undefined
      return before && isOurs(file, before) && !findMarkers(before.toString()).length ? [{ file, before }] : []
    })
    // Where the file system ignores case, a page whose name changed in case alone is found under its old name.
    const gone = new Set(removed.map(({ file }) => file.toLowerCase()))
    const written = outputs.flatMap((output) => {
      const { file, data } = output
      const before = gone.has(file.toLowerCase()) && !this.#files.has(file) ? undefined : this.#read(file)
      const after = !before || before.equals(data) ? data : this.#merge(output, before, diagnostics)
      return after && !before?.equals(after) ? [{ file, before, after }] : []
    })
    return [...removed, ...written]
  }

  apply(changes: FileChange[], diagnostics: Diagnostic[]): FileChange[] {
    for (const file of this.#files) if (LEFT_BY_A_KILL.test(file)) this.#remove(file)
    return changes.filter(({ file, before, after }) => {
      if (before && !this.#read(file)?.equals(before)) {
        const message = 'This file changed during the build, and was left alone. Build again.'
        diagnostics.push({ severity: 'fatal', file: this.labelOf(file), message })
        return false
      }
      if (after) writeAtomic(path.join(this.root, file), after, this.labelOf(file))
      else this.#remove(file)
      return true
    })
  }

  /** What an existing file becomes. Undefined where it must stay as it is. */
  #merge({ file, data, region, optional }: OutputFile, before: Buffer, diagnostics: Diagnostic[]): Buffer | undefined {
    const [label, ours] = [this.labelOf(file), isOurs(file, before)]
    try {
      const page = region === undefined ? undefined : readText(path.join(this.root, file), label)
      const markers = findMarkers(page?.text ?? '')
      // Git may check a file out with Windows line ends, which is no reason to write it again.
      if (ours && !markers.length) return before.toString().replaceAll('\r\n', '\n') === data.toString() ? before : data
      const fault = faultOf(markers)
      if (page && !fault) return encode({ ...page, text: withRegion(page.text, markers, region ?? '') })
      const message = 'chdoc did not write this file, so it is left alone. Remove it to have it generated.'
      if (optional && !markers.length) diagnostics.push({ severity: 'warning', file: label, message })
      else diagnostics.push({ severity: 'error', file: label, message, ...fault })
    } catch (error) {
      if (!(error instanceof ChdocError)) throw error
      diagnostics.push(error.diagnostic)
    }
    return undefined
  }

  /** Links are not followed: what they lead to is not in this folder. */
  #list(folder: string): void {
    const entries = fs.readdirSync(path.join(this.root, folder), { withFileTypes: true })
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.isFile()) this.#files.add(folder + entry.name)
      else if (entry.isDirectory() && !/^(?:node_modules$|\.)/.test(entry.name)) this.#list(`${folder}${entry.name}/`)
    }
  }

  #read(file: string): Buffer | undefined {
    const full = path.join(this.root, file)
    return fs.existsSync(full) ? this.#attempt(file, 'read this file', () => fs.readFileSync(full)) : undefined
  }

  #remove(file: string): void {
    this.#attempt(file, 'remove this file', () => {
      fs.rmSync(path.join(this.root, file), { force: true })
      for (let folder = path.dirname(file); folder !== '.'; folder = path.dirname(folder)) {
        if (fs.readdirSync(path.join(this.root, folder)).length) break
        fs.rmdirSync(path.join(this.root, folder))
      }
    })
  }

  #attempt<T>(file: string, what: string, action: () => T): T {
    try {
      return action()
    } catch (error) {
      throw new ChdocError(`Cannot ${what}: ${reasonOf(error)}.`, { file: this.labelOf(file) })
    }
  }
}
