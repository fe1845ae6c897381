import { ChdocError } from '../project/diagnostic.ts'
import type { Project } from '../project/project.ts'
import type { Engine } from './engine.ts'
import type { HostKind } from './hosts/host.ts'
import { engineOver } from './pool/connections.ts'

/** Nothing starts until the engine is first used. Aborting the project's signal closes it. */
export async function openEngine(project: Project): Promise<Engine> {
  project.signal?.throwIfAborted()
  const engine = engineOver(await hostKindOf(project), project.config.verify)
  const abort = (): void => void engine.close().catch(() => {})
  project.signal?.addEventListener('abort', abort)
  return { ...engine, close: () => engine.close().finally(() => project.signal?.removeEventListener('abort', abort)) }
}

async function hostKindOf({ engine, config, cwd, env }: Project): Promise<HostKind> {
  if (engine === 'embedded') return (await import('./hosts/embedded.ts')).embedded(config.verify, cwd)
  if (/:\/\/|^[^/\\]*@|^[\w.-]+:\d+$/.test(engine))
    return (await import('./hosts/server.ts')).server(engine, config.verify, env)
  if (/\.json$/i.test(engine)) {
    throw new ChdocError('An exported catalog cannot run examples. Give --engine a URL or a binary, or leave it out.')
  }
  return (await import('./hosts/binary.ts')).binary(engine, config.verify, cwd)
}
