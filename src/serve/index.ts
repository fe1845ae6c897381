import { loadCatalog } from '../catalog/load.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { loadProject, type Project, type ProjectOptions } from '../project/project.ts'
import { type VerifyOptions, withVerifier } from '../verify/index.ts'
import type { Verifier } from './checker.ts'
import { listen } from './http.ts'
import type { Preview } from './preview.ts'
import type { SiteSource } from './site.ts'

export interface ServeOptions
  extends ProjectOptions,
    Pick<VerifyOptions, 'strict' | 'cache' | 'allow' | 'dedicated' | 'timeout'> {
  /** Hand-written files and folders. Without any: the reference. */
  paths?: string[]
  /** 0 is any free port. By default, the first free one from 4680. */
  port?: number
  /** The language of the reference. */
  locale?: string
}

/**
 * Serves a site on loopback, with each example's verdict, and follows each save. Calls `onReady` with the address once
 * pages can be fetched. Ends when `options.signal` aborts.
 */
export async function serve(options: ServeOptions, onReady: (url: string) => unknown): Promise<void> {
  if (options.locale && options.paths?.length)
    throw new ChdocError('--locale is for the reference. Hand-written pages are shown as they are, so leave it out.')
  const stop = new AbortController()
  const signal = AbortSignal.any([stop.signal, ...(options.signal ? [options.signal] : [])])
  const project = loadProject({ ...options, signal })
  let open: (preview: Preview) => void = () => {}
  const opened = new Promise<Preview>((resolve) => (open = resolve))
  const server = await listen(options.port, async (address, query) => (await opened).answer(address, query))
  const verifier = lazyVerifier({ ...options, signal }, signal)
  try {
    // The libraries for HTML load while the engine starts.
    const [source, { Preview }, { watch }] = await Promise.all([
      sourceOf(project, options),
      import('./preview.ts'),
      import('../project/watch.ts'),
    ])
    let preview: Preview | undefined
    const onChange: Parameters<typeof watch>[1] = async (changed, watchToo) => {
      const saved = changed.filter(source.reads)
      if (preview) return saved.length ? preview.save(saved, source.load(saved, watchToo)) : undefined
      preview = new Preview(project, await source.load([], watchToo), verifier.verify)
      open(preview)
      await onReady(server.url)
    }
    await watch(source.inputs, onChange, signal)
  } catch (error) {
    if (!signal.aborted) throw error
  } finally {
    server.close()
    stop.abort()
    await verifier.closed()
  }
}

async function sourceOf(project: Project, options: ServeOptions): Promise<SiteSource> {
  if (options.paths?.length) return (await import('./hand-written/index.ts')).handWrittenSource(project, options.paths)
  const base = loadCatalog(project)
  // A failure is met when the site is first loaded.
  base.catch(() => {})
  return (await import('./reference.ts')).referenceSource(project, options, base)
}

/** Starts an engine at the first run, and keeps it until `signal` aborts. If it cannot start, the next run tries again. */
function lazyVerifier(options: ServeOptions, signal: AbortSignal): { verify: Verifier; closed(): Promise<unknown> } {
  const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve))
  let ready: Promise<Verifier> | undefined
  let closed: Promise<unknown> = Promise.resolve()
  const start = (resolve: (verify: Verifier) => void, reject: (error: unknown) => void): void => {
    closed = withVerifier(options, (verify) => {
      resolve(verify)
      return stopped
    }).catch((error) => {
      ready = undefined
      reject(error)
    })
  }
  return {
    async verify(part) {
      signal.throwIfAborted()
      ready ??= new Promise(start)
      return (await ready)(part)
    },
    closed: () => closed,
  }
}
