// Keeps work between runs. Whatever goes wrong here is only a miss.

import fs from 'node:fs'
import path from 'node:path'
import type { Engine } from '../../engine/engine.ts'
import { writeAtomic } from '../../project/files.ts'
import { digestOf, hashOf } from '../../project/hash.ts'
import { PACKAGE_ROOT, VERSION } from '../../project/package.ts'
import type { Project } from '../../project/project.ts'
import { walk } from '../../project/walk.ts'

export interface Cache {
  /** `name` picks a file, and `key` is all that the value depends on. */
  get<T>(name: string, key: unknown): T | undefined
  set(name: string, key: unknown, value: unknown): void
  save(): void
}

export const NO_CACHE: Cache = { get: () => undefined, set() {}, save() {} }

/** Entries that this run did not use stay while they are few, for a partial run or another branch. */
const SPARE_ENTRIES = 4
const BUCKETS = 16

/** For as long as a watch lasts, so that a save costs only its own page. */
export function memoryCache(): Cache {
  let [earlier, current] = [new Map<string, unknown>(), new Map<string, unknown>()]
  return {
    get<T>(name: string, key: unknown) {
      const hash = hashOf(name, key)
      current.set(hash, current.get(hash) ?? earlier.get(hash))
      return current.get(hash) as T | undefined
    },
    set: (name, key, value) => void current.set(hashOf(name, key), value),
    save() {
      ;[earlier, current] = [current, new Map()]
    },
  }
}

export async function openCache(project: Project, engine: Engine): Promise<Cache> {
  const { cacheServer, allow } = project.config.verify
  // Nothing tells when a file or a remote source has changed.
  if ((engine.isServer && !cacheServer) || allow.length > 0) return NO_CACHE
  const folder = path.join(project.root, '.chdoc-cache')
  const salt = hashOf(VERSION, ownCode(), await engine.fingerprint(), project.config.verify)
  const files = new Map<string, Record<string, [key: string, value: unknown][]>>()
  const changed = new Set<string>()
  const used = new Set<string>()
  const fileOf = (name: string): string =>
    path.join(
      folder,
      name.startsWith('@') ? name.slice(1) : `results-${Number.parseInt(hashOf(name).slice(0, 4), 16) % BUCKETS}`,
    )

  function entriesOf(name: string): [string, unknown][] {
    const file = fileOf(name)
    const table = files.get(file) ?? read(file)
    files.set(file, table)
    table[`:${name}`] ??= []
    return table[`:${name}`] ?? []
  }

  return {
    get<T>(name: string, key: unknown) {
      const hash = hashOf(salt, key)
      used.add(hash)
      return entriesOf(name).find(([stored]) => stored === hash)?.[1] as T | undefined
    },
    set(name, key, value) {
      const [entries, hash] = [entriesOf(name), hashOf(salt, key)]
      const same = entries.findIndex(([stored]) => stored === hash)
      entries.splice(Math.max(same, 0), same < 0 ? 0 : 1, [hash, value])
      const spare = entries.filter(([hash]) => !used.has(hash)).slice(name.startsWith('@') ? 0 : SPARE_ENTRIES)
      for (const entry of spare) entries.splice(entries.indexOf(entry), 1)
      changed.add(fileOf(name))
    },
    save() {
      try {
        if (changed.size && !fs.existsSync(`${folder}/.gitignore`)) writeAtomic(`${folder}/.gitignore`, '*\n')
        for (const file of changed) {
          const json = JSON.stringify(files.get(file))
          writeAtomic(file, `${digestOf(json)}\n${json}`)
        }
      } catch {}
      changed.clear()
      used.clear()
    },
  }
}

function read(file: string): Record<string, [string, unknown][]> {
  try {
    const text = fs.readFileSync(file, 'utf8')
    const json = text.slice(text.indexOf('\n') + 1)
    return text.startsWith(`${digestOf(json)}\n`) ? JSON.parse(json) : {}
  } catch {
    return {}
  }
}

/** Digests of the code that verdicts depend on. In a checkout it changes while the version does not. */
function ownCode(): string[] {
  const folders = ['analysis', 'catalog', 'engine', 'examples', 'markdown', 'results', 'sql', 'verify']
  return folders.flatMap((folder) =>
    walk(path.join(PACKAGE_ROOT, 'dist', folder), /\.js$/, false).map((file) => digestOf(fs.readFileSync(file))),
  )
}
