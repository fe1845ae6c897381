import fs from 'node:fs'
import path from 'node:path'
import { ChdocError } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds, writeAtomic } from '../project/files.ts'
import { labelOf, type Project } from '../project/project.ts'
import { walk } from '../project/walk.ts'
import { type ExampleRecord, type Kind, parseRecords, printRecords } from './format.ts'

export interface StoredRecord extends ExampleRecord {
  /** The file that holds the entry, and its line there. */
  path: string
  line?: number
}

export type Records = Map<string, StoredRecord>

/** The project's snapshots and known failures, by the id of their example. */
export type Store = Record<'snapshots' | 'known', Records>

const KINDS: Record<keyof Store, Kind> = { snapshots: 'snapshots', known: 'known failures' }
const MOST_BYTES = 256 * 1024 * 1024

export function knownFailuresPath(project: Project): string {
  return path.join(project.root, 'snapshots', 'known-failures.txt')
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
  return `${path.join(project.root, 'snapshots', ...slugs)}.snap`
}

/** A file that cannot be trusted stops the run: going on without it would give false verdicts. */
export function readStore(project: Project): Store {
  const known = knownFailuresPath(project)
  const read = (kind: Kind, files: string[]): Records => {
    const entries: Records = new Map()
    for (const file of files) {
      const label = labelOf(project, file)
      for (const entry of parseRecords(kind, withUnixLineEnds(readText(file, label, MOST_BYTES).text), label)) {
        if (entries.has(entry.id)) {
          throw new ChdocError(`There are two entries for ${entry.id}. Delete one.`, { file: label, line: entry.line })
        }
        entries.set(entry.id, { ...entry, path: file })
      }
    }
    return entries
  }
  return {
    snapshots: read(KINDS.snapshots, walk(path.dirname(known), /\.snap$/, false)),
    known: read(KINDS.known, fs.existsSync(known) ? [known] : []),
  }
}

/** Each id's new entry, or undefined to remove it. */
export type Changes = Record<keyof Store, Map<string, StoredRecord | undefined>>

/** Applies changes to the files as they are now, so that what another run wrote meanwhile is kept. */
export function writeStore(project: Project, changes: Changes): void {
  if (changes.snapshots.size + changes.known.size === 0) return
  const store = readStore(project)
  for (const name of ['snapshots', 'known'] as const) {
    const touched = new Set<string>()
    for (const [id, entry] of changes[name]) {
      const file = store[name].get(id)?.path ?? entry?.path
      if (file) touched.add(file)
      if (entry && file) store[name].set(id, { ...entry, path: file })
      else store[name].delete(id)
    }
    for (const file of touched) {
      const entries = [...store[name].values()].filter((entry) => entry.path === file)
      if (entries.length) writeAtomic(file, printRecords(KINDS[name], entries), labelOf(project, file))
      else fs.rmSync(file, { force: true })
    }
  }
}
