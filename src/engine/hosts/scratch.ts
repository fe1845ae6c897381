import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { ChdocError } from '../../project/diagnostic.ts'
import { reasonOf } from '../../project/files.ts'

/** A temporary folder for an engine's process. */
export function makeScratchFolder(): string {
  try {
    return fs.mkdtempSync(path.join(os.tmpdir(), 'chdoc-'))
  } catch (error) {
    throw new ChdocError(
      `Cannot make a folder in ${os.tmpdir()}: ${reasonOf(error)}. Point TMPDIR at a writable folder.`,
    )
  }
}

export function removeScratchFolder(folder: string): void {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
}

/** All that an engine's process inherits: no credentials, no proxy, no home folder. */
export function scratchEnvironment(folder: string): Record<string, string> {
  return { HOME: folder, TMPDIR: folder, TZ: 'UTC', AWS_EC2_METADATA_DISABLED: 'true' }
}

export function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
}
