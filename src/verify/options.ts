import type { Engine } from '../engine/engine.ts'
import type { Permission } from '../project/config.ts'
import type { Project, ProjectOptions } from '../project/project.ts'
import type { PageTime } from '../verdict/report.ts'
import type { LedgerOptions } from './records/ledger.ts'
import type { Cache } from './run/cache.ts'

export interface VerifyOptions extends ProjectOptions, LedgerOptions {
  /** Files and folders. Without any: the engine's examples and `content/`. */
  paths?: string[]
  /** More folders that the includes of these files may lead into, as absolute paths. */
  includeFrom?: string[]
  /** Globs of ids. */
  only?: string[]
  /** `I/N`. */
  shard?: string
  /** False neither reads nor writes the cache. True caches a server's results too. */
  cache?: boolean
  /** Added to those of the configuration. */
  allow?: Permission[]
  dedicated?: boolean
  /** Seconds that one statement may take. */
  timeout?: number
  /** Seconds that the heavy steps of one page may take. */
  budget?: number
  /** When `signal` aborts, give a partial report of what had finished, instead of throwing. */
  partial?: boolean
  /** Called as pages finish, and every second meanwhile. `longest` is the page that has been running longest. */
  onProgress?(done: number, total: number, longest?: Pick<PageTime, 'id' | 'seconds'>): void
}

/** What stays the same over all the runs of a watch. */
export interface Run {
  project: Project
  engine: Engine
  cache: Cache
  /** Gains the absolute path of each file that a page includes, for a watch to follow. */
  included?: Set<string>
}
