// Lets one process at a time change a folder. The usual library, proper-lockfile, installs signal handlers that would
// end the process before an interrupted run has written its report.

import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { ChdocError } from '../project/diagnostic.ts'
import { makeFolder, reasonOf } from '../project/files.ts'

const CLAIM = /^\.chdoc-\w+\.lock$/
/** A lock is held for milliseconds, so a claim this old was left by a process that was killed. */
const STALE_MS = 10_000
const LONGEST_PAUSE_MS = 50

/**
 * Each process makes a claim file of its own, and goes ahead if it then sees no other. Of two that claim at once, at
 * least one sees the other, and withdraws for a random time. As no name is shared, clearing a stale claim is no race.
 */
export function withLock<T>(folder: string, label: string, work: () => T): T {
  const claim = path.join(folder, `.chdoc-${randomBytes(6).toString('hex')}.lock`)
  try {
    makeFolder(folder)
    while (!tryClaim(claim))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * LONGEST_PAUSE_MS)
  } catch (error) {
    throw new ChdocError(`Cannot write in this folder: ${reasonOf(error)}.`, { file: label })
  }
  try {
    return work()
  } finally {
    fs.rmSync(claim, { force: true })
  }
}

function tryClaim(claim: string): boolean {
  const folder = path.dirname(claim)
  fs.writeFileSync(claim, '')
  // Ages are read from the file system's clock, which on a shared disk is not this machine's.
  const now = fs.statSync(claim).mtimeMs
  const isLive = (other: string): boolean => {
    const made = fs.statSync(other, { throwIfNoEntry: false })?.mtimeMs
    if (made !== undefined && Math.abs(now - made) < STALE_MS) return true
    if (made !== undefined) fs.rmSync(other, { force: true })
    return false
  }
  const others = fs.readdirSync(folder).filter((name) => CLAIM.test(name) && name !== path.basename(claim))
  if (!others.some((name) => isLive(path.join(folder, name)))) return true
  fs.rmSync(claim)
  return false
}
