import { isUtf8 } from 'node:buffer'
import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { ChdocError, messageOf } from './diagnostic.ts'
import { LIMITS, megabytes } from './limits.ts'

export type Encoding = 'utf8' | 'utf16le' | 'utf16be'

/** A file's text, with all that is needed to write it back byte for byte. Line ends stay as they were. */
export interface TextFile {
  text: string
  encoding: Encoding
  bom: boolean
}

const REASONS: Record<string, string> = {
  ENOENT: 'it does not exist',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
  EPIPE: 'its reader has closed it',
  EROFS: 'the file system is read-only',
  ELOOP: 'its symbolic links form a loop',
}

export function reasonOf(error: unknown): string {
  return REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)
}

/** Reads a file as users save it. `label` is the name that errors give it. */
export function readText(file: string, label: string = file, maxBytes: number = LIMITS.fileBytes): TextFile {
  const refuse = (message: string): ChdocError => new ChdocError(message, { file: label })
  try {
    const stats = fs.statSync(file)
    if (!stats.isFile()) throw refuse('Cannot read this: it is not a regular file.')
    if (stats.size > maxBytes) throw refuse(`This file is over the limit of ${megabytes(maxBytes)}. Split it.`)
    return decode(fs.readFileSync(file), label)
  } catch (error) {
    throw error instanceof ChdocError ? error : refuse(`Cannot read this file: ${reasonOf(error)}.`)
  }
}

function decode(bytes: Buffer, file: string): TextFile {
  const encoding = detect(bytes)
  const valid = encoding === 'utf8' ? isUtf8(bytes) : bytes.length % 2 === 0
  if (!valid) {
    const lines = bytes.toString('latin1').split('\n')
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1
    throw new ChdocError('This is not UTF-8 or UTF-16; it may be in a legacy code page. Save it as UTF-8.', {
      file,
      line: line || 1,
    })
  }
  const text = encoding === 'utf16be' ? Buffer.from(bytes).swap16().toString('utf16le') : bytes.toString(encoding)
  if (text.slice(0, 4).includes('\0'))
    throw new ChdocError('This is not UTF-8 or UTF-16 text. Save it as UTF-8.', { file })
  const bom = text.startsWith('\uFEFF')
  return { text: bom ? text.slice(1) : text, encoding, bom }
}

function detect(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be'
  // Without a byte order mark, UTF-16 is recognised by the zero byte beside each ASCII character.
  const head = bytes.subarray(0, 1024)
  const zeros = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length
  if (zeros(1) > head.length / 16 && zeros(1) > zeros(0)) return 'utf16le'
  return zeros(0) > head.length / 16 ? 'utf16be' : 'utf8'
}

export function encode({ text, encoding, bom }: TextFile): Buffer {
  const marked = bom ? `\uFEFF${text}` : text
  return encoding === 'utf16be' ? Buffer.from(marked, 'utf16le').swap16() : Buffer.from(marked, encoding)
}

export function withUnixLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

/** Writes by rename, so that a kill leaves the old file or the new one. Keeps the mode, and follows a link. */
export function writeAtomic(file: string, data: string | Uint8Array, label: string = file): void {
  writeTogether([{ file, data, label }])
}

/** As `writeAtomic`, but no file is replaced until all the data is on disk, so a full disk leaves every file as it was. */
export function writeTogether(files: readonly { file: string; data: string | Uint8Array; label: string }[]): void {
  const staged: { temporary: string; target: string; label: string }[] = []
  try {
    for (const { file, data, label } of files) {
      writing(label, () => {
        const existing = fs.statSync(file, { throwIfNoEntry: false })
        const target = existing ? fs.realpathSync(file) : file
        makeFolder(path.dirname(target))
        const temporary = path.join(path.dirname(target), `.chdoc-${randomBytes(6).toString('hex')}.tmp`)
        staged.push({ temporary, target, label })
        fs.writeFileSync(temporary, data)
        if (existing) fs.chmodSync(temporary, existing.mode)
      })
    }
    for (const { temporary, target, label } of staged) writing(label, () => fs.renameSync(temporary, target))
  } catch (error) {
    for (const { temporary } of staged) if (fs.existsSync(temporary)) fs.rmSync(temporary)
    throw error
  }
}

/** Turns a failure of the file system into a one-line error about the file that `label` names. */
export function writing<T>(label: string, write: () => T): T {
  try {
    return write()
  } catch (error) {
    throw new ChdocError(`Cannot write this file: ${reasonOf(error)}.`, { file: label })
  }
}

/** Node's own recursive mkdir never returns where a file system refuses with ENOENT, as /proc does. */
export function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return
  if (path.dirname(folder) !== folder) makeFolder(path.dirname(folder))
  try {
    fs.mkdirSync(folder)
  } catch (error) {
    if (!fs.existsSync(folder)) throw error
  }
}
