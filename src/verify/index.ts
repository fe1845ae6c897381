import path from 'node:path'
import { openEngine } from '../engine/open.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { loadProject } from '../project/project.ts'
import { MARKDOWN_FILE } from '../project/walk.ts'
import type { Report } from '../verdict/report.ts'
import type { Run, VerifyOptions } from './options.ts'
import { memoryCache, NO_CACHE, openCache } from './run/cache.ts'

export type { VerifyOptions }

export const FIXTURE_OR_RECORD = /\.(?:sql|snap)$|known-failures\.txt$/i

/** Runs examples and compares them with their recorded results. Throws `ChdocError` where it cannot do that. */
export function verify(options: VerifyOptions = {}): Promise<Report> {
  return withEngine(options, (run) => verifyOnce(run, options))
}

/** Verifies, and then again after each save, on an engine that stays warm. Ends when `options.signal` aborts. */
export function watchVerify(options: VerifyOptions, onReport: (result: Report | ChdocError) => unknown): Promise<void> {
  return withWarmEngine(options, async (run) => {
    const { watch } = await import('../project/watch.ts')
    const { cwd, root } = run.project
    const paths = (options.paths ?? []).map((entry) => path.resolve(cwd, entry))
    const included = new Set<string>()
    const isInput = (file: string): boolean =>
      MARKDOWN_FILE.test(file) || FIXTURE_OR_RECORD.test(file) || paths.includes(file) || included.has(file)
    const again = async (changed: string[], watchToo: (files: Iterable<string>) => void): Promise<void> => {
      // A run writes the cache and its reports, and those saves must not start another run.
      if (changed.length > 0 && !changed.some(isInput)) return
      try {
        await onReport(await verifyOnce({ ...run, included }, options).finally(() => watchToo(included)))
      } catch (error) {
        if (error instanceof ChdocError) await onReport(error)
        else if (!options.signal?.aborted) throw error
      }
    }
    await watch([...paths, path.join(root, 'content'), path.join(root, 'snapshots')], again, options.signal)
  })
}

/** Gives `work` a function that verifies some pages or ids, as often as it likes, on an engine that stays warm. */
export function withVerifier<T>(
  options: VerifyOptions,
  work: (verify: (part: Pick<VerifyOptions, 'paths' | 'only'>) => Promise<Report>) => Promise<T>,
): Promise<T> {
  return withWarmEngine(options, (run) => work((part) => verifyOnce(run, { ...options, ...part })))
}

/** For many runs in a row. The engine starts even if the cache answers the first run, so that a save need not wait. */
function withWarmEngine<T>(options: VerifyOptions, work: (run: Run) => Promise<T>): Promise<T> {
  return withEngine(options, (run) => {
    run.engine
      .connect([])
      .then((connection) => connection.close())
      .catch(() => {})
    return work(run.cache === NO_CACHE ? { ...run, cache: memoryCache() } : run)
  })
}

/** The pipeline's code is loaded only now, so that the engine's process starts while it loads. */
async function verifyOnce(run: Run, options: VerifyOptions): Promise<Report> {
  return (await import('./pipeline.ts')).verifyOnce(run, options)
}

async function withEngine<T>(options: VerifyOptions, work: (run: Run) => Promise<T>): Promise<T> {
  const project = loadProject(options)
  const { verify: config } = project.config
  config.allow = [...new Set([...config.allow, ...(options.allow ?? [])])]
  config.dedicated ||= options.dedicated ?? false
  config.timeout = options.timeout ?? config.timeout
  config.budget = options.budget ?? config.budget
  config.cacheServer ||= options.cache ?? false
  const engine = await openEngine(project)
  try {
    const cache = options.cache === false ? NO_CACHE : await openCache(project, engine)
    // Start the engine early if it is likely to be needed: for given paths, where the cache does not know it, or where
    // some verdicts depend on the clock.
    const isUnknown = !options.paths?.length && !cache.get('@identity', null)
    if (isUnknown && !options.only?.some((glob) => !glob.startsWith('*'))) engine.warm('all')
    else if (isUnknown || options.paths?.length || cache.get('@clock', null)) engine.warm('one')
    return await work({ project, engine, cache })
  } finally {
    await engine.close()
  }
}
