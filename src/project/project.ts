import fs from 'node:fs'
import path from 'node:path'
import { Config } from './config.ts'
import { ChdocError, formatDiagnostic } from './diagnostic.ts'
import { readText, withUnixLineEnds } from './files.ts'
import { parseYaml } from './yaml.ts'

/** What every command takes. */
export interface ProjectOptions {
  /** The working folder. Relative paths in options start here. */
  cwd?: string
  /** The configuration file. Its folder becomes the project's folder. */
  config?: string
  /** `embedded`, a server's URL, the path of a ClickHouse binary, or of an exported catalog. */
  engine?: string
  env?: NodeJS.ProcessEnv
  /** Stops the engine, and cleans up after it. */
  signal?: AbortSignal
}

export interface Project {
  cwd: string
  /** Holds the configuration, `content/`, `templates/` and `snapshots/`. */
  root: string
  config: Config
  /** The configuration's file, as the user named it. */
  configFile?: string
  /** `embedded`, a URL, or an absolute path. It may hold credentials: never print it. */
  engine: string
  env: NodeJS.ProcessEnv
  signal?: AbortSignal
}

export const CONFIG_NAMES = ['chdoc.config.yaml', 'chdoc.config.yml']

export function loadProject(options: ProjectOptions = {}): Project {
  const cwd = path.resolve(options.cwd ?? '.')
  const env = options.env ?? process.env
  const name = options.config ?? CONFIG_NAMES.find((candidate) => fs.existsSync(path.join(cwd, candidate)))
  const root = name ? path.dirname(path.resolve(cwd, name)) : cwd
  const config = name ? readConfig(path.resolve(cwd, name), name) : Config.parse({})
  const given = options.engine ?? (env.CHDOC_ENGINE || undefined)
  const engine = given ?? config.engine ?? 'embedded'
  const isPath = engine !== 'embedded' && !/:\/\/|^[^/\\]*:[^/\\]*@/.test(engine)
  const { signal } = options
  return {
    cwd,
    root,
    config,
    configFile: name,
    env,
    signal,
    engine: isPath ? path.resolve(given ? cwd : root, engine) : engine,
  }
}

function readConfig(file: string, label: string): Config {
  const { value, diagnostics } = parseYaml(withUnixLineEnds(readText(file, label).text), Config, label)
  if (!value) throw new ChdocError(diagnostics.map(formatDiagnostic).join('\n'))
  return value
}

/** How reports and ids name a file: relative to the project's folder where it is inside, with forward slashes. */
export function labelOf(project: Pick<Project, 'root'>, file: string): string {
  const relative = path.relative(project.root, file)
  return (relative.startsWith(`..${path.sep}`) ? file : relative).replaceAll(path.sep, '/')
}
