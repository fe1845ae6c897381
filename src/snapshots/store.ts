// Reads and writes the files of snapshots and known failures: the project's own, and those that ship with chdoc.

import fs from 'node:fs'
import path from 'node:path'
import { ChdocError } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds, writeTogether, writing } from '../project/files.ts'
import { PACKAGE_ROOT } from '../project/package.ts'
import { labelOf, type Project } from '../project/project.ts'
import { walk } from '../project/walk.ts'
import { type ExampleRecord, type Kind, parseRecords, printRecords } from './format.ts'
import { withLock } from './lock.ts'

export interface StoredRecord extends ExampleRecord {
  /** The file that holds the entry, and its line there. */
  path: string
  line?: number
}

export type Records = Map<string, StoredRecord>

/** Snapshots and known failures, by the id of their example. */
export type Store = Record<'snapshots' | 'known', Records>

const KINDS: Record<keyof Store, Kind> = { snapshots: 'snapshots', known: 'known failures' }
const KNOWN_FAILURES = 'known-failures.txt'
const MOST_BYTES = 256 * 1024 * 1024

export const NO_RECORDS: Store = { snapshots: new Map(), known: new Map() }

const folderOf = ({ root }: Project): string => path.join(root, 'snapshots')

export function knownFailuresPath(project: Project): string {
  return path.join(folderOf(project), KNOWN_FAILURES)
}

/** One file for each page: a category of functions, a list of settings, or an entity that has a page to itself. */
export function snapshotPath(project: Project, { id, category }: { id: string; category: string }): string {
  const [kind = '', ...name] = id.split('/')
  const parts = kind.endsWith('setting') ? [kind] : [kind, kind === 'function' ? category : name.join('-')]
  const slugs = parts.map(
    (part) =>
      part
        .toLowerCase()
        .replace(/[^a-z\d_]+/g, '-')
        .slice(0, 100) || '-',
  )
  return `${path.join(folderOf(project), ...slugs)}.snap`
}

/** The project's own records. A file that cannot be trusted stops the run: to go on without it would give false verdicts. */
export function readStore(project: Project): Store {
  return readFolder(project, folderOf(project))
}

/** The records that ship with chdoc. They are true of one version of the embedded engine, and any other gets none. */
export function readShipped(project: Project, version: string): Store {
  if (project.engine !== 'embedded') return NO_RECORDS
  return readFolder(project, path.join(PACKAGE_ROOT, 'corrections', version))
}

function readFolder(project: Project, folder: string): Store {
  const read = (kind: Kind, files: string[]): Records => {
    const entries: Records = new Map()
    for (const file of files) {
      const label = labelOf(project, file)
      const text = readUnlessGone(file, label)
      for (const entry of text === undefined ? [] : parseRecords(kind, text, label)) {
        if (entries.has(entry.id)) {
          throw new ChdocError(`There are two entries for ${entry.id}. Delete one.`, { file: label, line: entry.line })
        }
        entries.set(entry.id, { ...entry, path: file })
      }
    }
    return entries
  }
  return {
    snapshots: read(KINDS.snapshots, walk(folder, /\.snap$/, false)),
    known: read(KINDS.known, [path.join(folder, KNOWN_FAILURES)]),
  }
}

/** Another run may remove a file at any moment, when it takes out the file's last entry. */
function readUnlessGone(file: string, label: string): string | undefined {
  try {
    return withUnixLineEnds(readText(file, label, MOST_BYTES).text)
  } catch (error) {
    if (fs.existsSync(file)) throw error
  }
}

/** Each id's new entry, or undefined to remove it. */
export type Changes = Record<keyof Store, Map<string, StoredRecord | undefined>>

/** Applies changes to the files as they are now, under a lock, so that what other runs write meanwhile is kept. */
export function writeStore(project: Project, changes: Changes): void {
  if (changes.snapshots.size + changes.known.size === 0) return
  withLock(folderOf(project), labelOf(project, folderOf(project)), () => {
    const store = readStore(project)
    const files = (['snapshots', 'known'] as const).flatMap((name) =>
      [...apply(store[name], changes[name])].map((file) => {
        const entries = [...store[name].values()].filter((entry) => entry.path === file)
        return { file, label: labelOf(project, file), data: entries.length ? printRecords(KINDS[name], entries) : '' }
      }),
    )
    writeTogether(files.filter(({ data }) => data))
    for (const { file, label, data } of files) if (!data) writing(label, () => fs.rmSync(file, { force: true }))
  })
}

/** Changes `records` in place, and gives the files that are affected. An entry stays in the file where it was. */
function apply(records: Records, changes: Changes[keyof Store]): Set<string> {
  const touched = new Set<string>()
  for (const [id, entry] of changes) {
    const file = records.get(id)?.path ?? entry?.path
    if (file) touched.add(file)
    if (entry && file) records.set(id, { ...entry, path: file })
    else records.delete(id)
  }
  return touched
}
