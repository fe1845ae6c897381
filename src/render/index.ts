import path from 'node:path'
import { createTwoFilesPatch } from 'diff'
import { isCatalogFile } from '../catalog/exported.ts'
import { loadCatalog } from '../catalog/load.ts'
import type { LoadedCatalog } from '../catalog/read.ts'
import type { Catalog } from '../catalog/schema.ts'
import { BuildConfig, type TargetName } from '../project/build-config.ts'
import { ChdocError, type Diagnostic, ExitCode, exitCodeOf } from '../project/diagnostic.ts'
import { labelOf, loadProject, type Project, type ProjectOptions } from '../project/project.ts'
import { watch } from '../project/watch.ts'
import { loadReference } from '../snapshots/reference.ts'
import type { FilledRegions, RegionOutcome } from './drop-in/index.ts'
import type { Generated, Generation } from './generate.ts'
import { type FileChange, Folder } from './output/folder.ts'
import { lacksMathPlugin } from './output/host-site.ts'
import { Memo } from './write/memo.ts'

/** These override the `build:` key of the configuration. */
export interface BuildOptions extends ProjectOptions {
  out?: string
  target?: TargetName
  locale?: string
  /** Fill the marked regions of the pages that `out` has, and write no other file. */
  regions?: boolean
  /** Write nothing, and give the difference. */
  check?: boolean
}

export interface BuildResult {
  /** The engine's version. */
  engine: string
  /** The output folder, as messages name it. */
  out: string
  pages: number
  /** What was done or, with `check`, what would be. Only then is there a `diff`. */
  changes: { file: string; action: 'create' | 'update' | 'remove'; diff?: string }[]
  /** With `regions`: what became of each. `pages` counts those that were filled. */
  regions?: RegionOutcome[]
  diagnostics: Diagnostic[]
  exitCode: ExitCode
}

/** Brings the output folder up to date. A fault in the sources leaves all of it as it was. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const project = loadProject(options)
  return buildProject(project, options, new Memo(), (locale) => loadReference(project, locale))
}

/**
 * Builds now and after each save, until `signal` aborts. The engine is read once. A build that cannot be done is
 * passed to `onBuild` like any other, so that the next save can mend it.
 */
export async function watchBuild(
  options: BuildOptions & { signal?: AbortSignal },
  onBuild: (result: BuildResult) => void,
): Promise<void> {
  const first = loadProject(options)
  const base = await loadCatalog(first)
  const memo = new Memo()
  const inputs = [...INPUTS, 'chdoc.config.yaml', 'chdoc.config.yml'].map((name) => path.join(first.root, name))
  let reference: Promise<LoadedCatalog> | undefined
  const rebuild = async (changed: string[]): Promise<void> => {
    if (!changed.every((file) => NOT_IN_CATALOG.test(labelOf(first, file)))) reference = undefined
    try {
      const project = loadProject(options)
      onBuild(
        await buildProject(project, options, memo, (locale) => (reference ??= loadReference(project, locale, base))),
      )
    } catch (error) {
      if (!(error instanceof ChdocError)) throw error
      const failure = { pages: 0, changes: [], diagnostics: [error.diagnostic], exitCode: ExitCode.couldNotRun }
      onBuild({ engine: base.catalog.engine, out: options.out ?? first.config.build.out, ...failure })
    }
  }
  await watch(options.config ? [...inputs, path.resolve(first.cwd, options.config)] : inputs, rebuild, options.signal)
}

export const INPUTS = ['content', 'templates', 'locales', 'snapshots']
export const NOT_IN_CATALOG = /^(?:templates|locales|content\/(?:[^/]+\/)?(?:guides|categories))\//

async function buildProject(
  project: Project,
  options: BuildOptions,
  memo: Memo,
  load: (locale: string) => Promise<LoadedCatalog>,
): Promise<BuildResult> {
  const config = configOf(project, options)
  const root = path.resolve(options.out ? project.cwd : project.root, config.out)
  const out = labelOf(project, root) || '.'
  const input = INPUTS.find((name) => `${out}/`.startsWith(`${name}/`))
  if (input) throw new ChdocError(`The output folder cannot be inside ${input}/, which chdoc reads. Choose another.`)

  if (config.regions && config.target === 'html')
    throw new ChdocError('--regions fills Markdown pages, so it cannot be used with the target html.')

  // remark and Liquid load while the engine starts.
  const [{ catalog, diagnostics: loading }, make] = await Promise.all([load(config.locale), makerOf(config)])
  const folder = new Folder(root, out)
  const made = make({ project, config, catalog, folder, memo })
  const diagnostics = [...loading, ...made.diagnostics, ...unverified(project, catalog)]
  const isSound = exitCodeOf(diagnostics) === ExitCode.ok
  if ('faults' in made) diagnostics.push(...made.faults)
  const needed = !isSound ? [] : 'outputs' in made ? folder.compare(made.outputs, diagnostics) : made.changes
  const changes = (options.check ? needed : folder.apply(needed, diagnostics)).map((change) => {
    const file = folder.labelOf(change.file)
    const action = !change.after ? 'remove' : change.before ? 'update' : 'create'
    return { file, action, ...(options.check && { diff: diffOf(file, change) }) } as const
  })
  const isOutOfDate = options.check && changes.length > 0
  const exitCode = exitCodeOf(diagnostics) || (isOutOfDate ? ExitCode.documentationAtFault : ExitCode.ok)
  const pages = !isSound ? 0 : 'outputs' in made ? made.pages : made.regions.filter(({ left }) => !left).length
  const regions = isSound && 'regions' in made && { regions: made.regions }
  return { engine: catalog.engine, out, pages, changes, ...regions, diagnostics, exitCode }
}

async function makerOf({
  regions,
  target,
}: BuildConfig): Promise<(generation: Generation) => Generated | FilledRegions> {
  if (regions) return (await import('./drop-in/index.ts')).fillRegions
  return (await (target === 'html' ? import('./html/index.ts') : import('./generate.ts'))).generate
}

/** chdoc ships corrections only for the embedded engine. An exported catalog carries its own. */
function unverified({ engine }: Project, { entities }: Catalog): Diagnostic[] {
  const examples = entities.flatMap(({ examples }) => examples.filter(({ number }) => number))
  if (examples.length === 0 || examples.some(({ status }) => status !== 'recorded') || isCatalogFile(engine)) return []
  const message =
    'There are no snapshots for this engine, so its results are published as they are, and some are false. Run chdoc verify --update --accept, then build again.'
  return [{ severity: 'warning', message }]
}

export function configOf(project: Project, { out, target, locale, regions }: BuildOptions): BuildConfig {
  const given = Object.entries({ out, target, locale, regions }).filter(([, value]) => value !== undefined)
  const { data, error } = BuildConfig.safeParse({ ...project.config.build, ...Object.fromEntries(given) })
  if (!data)
    throw new ChdocError(error.issues.map((issue) => `--${issue.path.join('.')}: ${issue.message}.`).join('\n'))
  const root = path.resolve(out ? project.cwd : project.root, data.out)
  return { ...data, math: data.math ?? (data.target !== 'docusaurus' || !lacksMathPlugin(root)) }
}

/** Whole files, and pages that changed through and through, are only named: their diff would bury the rest. */
function diffOf(file: string, { before, after }: FileChange): string {
  const head = `--- ${before ? file : '/dev/null'}\n+++ ${after ? file : '/dev/null'}\n`
  if (!before || !after) return head
  const patch = createTwoFilesPatch(file, file, before.toString(), after.toString(), undefined, undefined, {
    maxEditLength: 2000,
  })
  return patch?.replace(/^(?:Index: .*\n)?=+\n/, '') ?? `${head}More than 2,000 lines differ.\n`
}
