import path from 'node:path'
import { loadCatalog } from '../catalog/load.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { CONFIG_NAMES, loadProject, type Project, type ProjectOptions } from '../project/project.ts'
import type { VerifyOptions } from '../verify/index.ts'
import { listen } from './http.ts'
import type { Preview } from './preview.ts'
import type { SiteSource } from './site.ts'
import { LazyVerifier } from './verifier.ts'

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
  const verifier = new LazyVerifier(options, signal)
  const configs = options.config
    ? [path.resolve(project.cwd, options.config)]
    : CONFIG_NAMES.map((name) => path.join(project.root, name))
  try {
    // The libraries for HTML load while the engine starts.
    const [source, { Preview }, { watch }] = await Promise.all([
      sourceOf(project, options),
      import('./preview.ts'),
      import('../project/watch.ts'),
    ])
    let preview: Preview | undefined
    const onChange: Parameters<typeof watch>[1] = async (changed, watchToo) => {
      if (preview) {
        const saved = changed.filter((file) => configs.includes(file) || source.reads(file))
        const isReconfigured = saved.some((file) => configs.includes(file))
        if (isReconfigured) verifier.restart()
        return saved.length ? preview.save(saved, (files) => source.load(files, watchToo), isReconfigured) : undefined
      }
      preview = new Preview(project, await source.load([], watchToo), (part) => verifier.verify(part))
      open(preview)
      await onReady(server.url)
    }
    await watch([...source.inputs, ...configs], onChange, signal)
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
