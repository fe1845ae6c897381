// Keeps work between runs. A cache file that cannot be read or written costs only the work that it would have saved.

import fs from 'node:fs'
import path from 'node:path'
import type { Engine, Outcome } from '../../engine/engine.ts'
import { faultOf } from '../../engine/errors.ts'
import { writeAtomic } from '../../project/files.ts'
import { digestOf, hashOf } from '../../project/hash.ts'
import { PACKAGE_ROOT, VERSION } from '../../project/package.ts'
import type { Project } from '../../project/project.ts'

export interface Cache {
  /**
   * `name` is a page's id for its verdicts, `@page/FILE` for its examples, or `@WORD` for a fact about the engine.
   * `key` is all that the value depends on.
   */
  get<T>(name: string, key: unknown): T | undefined
  set(name: string, key: unknown, value: unknown): void
  save(): void
}

/** The entries of each name, the newest first. Names carry a prefix, so that none can be `__proto__`. */
type Bucket = Record<string, [hash: string, value: unknown][]>

interface Storage {
  read(bucket: string): Bucket
  write(bucket: string, entries: Bucket): void
}

export const NO_CACHE: Cache = { get: () => undefined, set() {}, save() {} }

/** A page keeps this many entries that the last run did not use, for a run with `--only` or on another branch. */
const SPARE_ENTRIES = 4
/** Results are spread over this many files, so that a run of one page reads and writes only one of them. */
const BUCKETS = 16
/** A long run writes its work this often, so that even one that is killed keeps most of it. */
const CHECKPOINT_MS = 5000
/** The folders of the code that verdicts depend on. */
const CODE_FOLDERS = ['analysis', 'catalog', 'engine', 'examples', 'markdown', 'project', 'results', 'sql', 'verify']

/** A cache that lasts as long as a watch, so that a save costs only the page that was saved. */
export function memoryCache(): Cache {
  return cacheOver({ read: () => ({}), write() {} }, '')
}

export async function openCache(project: Project, engine: Engine): Promise<Cache> {
  const { cacheServer, allow } = project.config.verify
  // chdoc cannot tell when a server's data, a file or a remote source has changed.
  if ((engine.isServer && !cacheServer) || allow.length > 0) return NO_CACHE
  const salt = hashOf(VERSION, ownCode(), await engine.fingerprint(), project.config.verify)
  return cacheOver(filesIn(path.join(project.root, '.chdoc-cache')), salt)
}

/** An engine for one page. Afterwards, `isRepeatable` tells whether another run would get the same outcomes from it. */
export function notingAccidents(engine: Engine): { engine: Engine; isRepeatable(): boolean } {
  let isRepeatable = true
  const connect: Engine['connect'] = async (...args) => {
    const connection = await engine.connect(...args)
    const run: typeof connection.run = async (...statement) => {
      const outcome = await connection.run(...statement)
      isRepeatable &&= !isAccident(outcome, engine)
      return outcome
    }
    return { ...connection, run }
  }
  return { engine: { ...engine, connect }, isRepeatable: () => isRepeatable }
}

/** A busy machine or a killed process says nothing about the next run. chdoc cannot see how busy a server is. */
function isAccident(outcome: Outcome, { isServer }: Engine): boolean {
  if (outcome.type !== 'fault' && outcome.type !== 'error') return false
  const fault = outcome.type === 'fault' ? outcome.fault : faultOf(outcome.code)
  const isMachineFull = fault === 'memory' && outcome.type === 'error' && outcome.message.includes('(total)')
  return outcome.starved || fault === 'crash' || isMachineFull || (isServer && fault !== undefined)
}

function cacheOver(storage: Storage, salt: string): Cache {
  const buckets = new Map<string, Bucket>()
  const changed = new Set<string>()
  const used = new Set<string>()
  const unwritten = new Set<string>()
  let writtenAt = performance.now()

  function bucketOf(name: string): Bucket {
    const id = bucketIdOf(name)
    const bucket = buckets.get(id) ?? storage.read(id)
    buckets.set(id, bucket)
    return bucket
  }
  const entriesOf = (name: string): Bucket[string] => bucketOf(name)[`:${name}`] ?? []

  function use(key: unknown): string {
    const hash = hashOf(salt, key)
    used.add(hash)
    return hash
  }

  function write(): void {
    for (const id of unwritten) storage.write(id, buckets.get(id) ?? {})
    unwritten.clear()
    writtenAt = performance.now()
  }

  return {
    get<T>(name: string, key: unknown) {
      const hash = use(key)
      return entriesOf(name).find(([stored]) => stored === hash)?.[1] as T | undefined
    },
    set(name, key, value) {
      const hash = use(key)
      bucketOf(name)[`:${name}`] = [[hash, value], ...entriesOf(name).filter(([stored]) => stored !== hash)]
      changed.add(name)
      unwritten.add(bucketIdOf(name))
      if (performance.now() - writtenAt > CHECKPOINT_MS) write()
    },
    save() {
      for (const name of changed) {
        let spare = name.startsWith('@') ? 0 : SPARE_ENTRIES
        const kept = entriesOf(name).filter(([hash]) => used.has(hash) || spare-- > 0)
        if (kept.length < entriesOf(name).length) unwritten.add(bucketIdOf(name))
        bucketOf(name)[`:${name}`] = kept
      }
      write()
      changed.clear()
      used.clear()
    },
  }
}

function bucketIdOf(name: string): string {
  const isPage = name.startsWith('@page/')
  if (name.startsWith('@') && !isPage) return name.slice(1)
  return `${isPage ? 'pages' : 'results'}-${Number.parseInt(digestOf(name).slice(0, 4), 16) % BUCKETS}`
}

/** A file's first line is the digest of the rest, so a damaged file reads as an empty one. */
function filesIn(folder: string): Storage {
  return {
    read(bucket) {
      try {
        const bytes = fs.readFileSync(path.join(folder, bucket))
        const json = bytes.subarray(bytes.indexOf('\n') + 1)
        return bytes.toString('utf8', 0, bytes.indexOf('\n')) === digestOf(json) ? JSON.parse(json.toString()) : {}
      } catch {
        return {}
      }
    },
    write(bucket, entries) {
      try {
        if (!fs.existsSync(`${folder}/.gitignore`)) writeAtomic(`${folder}/.gitignore`, '*\n')
        const json = Buffer.from(JSON.stringify(entries))
        writeAtomic(path.join(folder, bucket), Buffer.concat([Buffer.from(`${digestOf(json)}\n`), json]))
      } catch {}
    },
  }
}

/** Digests of chdoc's compiled code. In a checkout the code changes while the version does not. */
function ownCode(): string[] {
  return CODE_FOLDERS.map((name) => path.join(PACKAGE_ROOT, 'dist', name))
    .filter((folder) => fs.existsSync(folder))
    .flatMap((folder) =>
      fs
        .readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .filter((file) => file.endsWith('.js'))
        .sort()
        .map((file) => digestOf(fs.readFileSync(path.join(folder, file)))),
    )
}
