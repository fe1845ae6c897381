// Sets a folder up for chdoc, and says what to run next.

import fs from 'node:fs'
import path from 'node:path'
import type { Diagnostic } from '../project/diagnostic.ts'
import { writeAtomic } from '../project/files.ts'
import type { ProjectOptions } from '../project/project.ts'
import { isDirectory } from '../project/walk.ts'
import { findSite, hasExamples } from './site.ts'
import { configText, workflowText } from './texts.ts'

export interface InitOptions extends Pick<ProjectOptions, 'cwd' | 'config' | 'engine'> {
  /** Also write a GitHub Actions workflow. */
  workflow?: boolean
}

export interface InitResult {
  /** The site that was recognised, with the file that showed it. Paths here start at the working folder. */
  site: { name: string; file: string } | null
  /** A file that was there already is `kept` as it was. */
  files: { file: string; action: 'created' | 'kept' }[]
  /** The commands to run, in order. */
  next: { command: string; purpose: string }[]
  diagnostics: Diagnostic[]
}

const WORKFLOW = '.github/workflows/chdoc.yml'

/** Writes a commented configuration and, if asked, a workflow. It never replaces a file. */
export function init(options: InitOptions = {}): InitResult {
  const cwd = path.resolve(options.cwd ?? '.')
  const name = options.config ?? (exists(path.join(cwd, 'chdoc.config.yml')) ? 'chdoc.config.yml' : 'chdoc.config.yaml')
  const config = path.resolve(cwd, name)
  const root = path.dirname(config)
  const site = findSite(root)
  const folder = site?.pages ?? [path.join(root, 'docs'), root].find(hasExamples)
  const pages = folder && (!site || hasExamples(folder)) ? quoted(relative(cwd, folder)) : undefined
  const flags = options.config ? ` --config ${quoted(options.config)}` : ''
  const warnings: string[] = []

  const isPath = options.engine !== undefined && fs.existsSync(path.resolve(cwd, options.engine))
  const given = isPath ? relative(root, path.resolve(cwd, options.engine ?? '')) : options.engine
  const engine = given && !isPath ? withoutLogin(given) : given
  if (engine !== given)
    warnings.push('The login was left out of the file. Set CLICKHOUSE_USER and CLICKHOUSE_PASSWORD.')
  if (options.workflow && isInsideRepository(cwd))
    warnings.push(`GitHub reads ${WORKFLOW} only at the top of a repository. Move it there, and adjust its paths.`)

  const create = (file: string, text: string): InitResult['files'][number] => {
    if (exists(file)) return { file: relative(cwd, file), action: 'kept' }
    writeAtomic(file, text, relative(cwd, file))
    return { file: relative(cwd, file), action: 'created' }
  }
  const out = site ? relative(root, site.pages) : 'site'
  const files = [create(config, configText({ target: site?.target ?? 'markdown', out, engine }))]
  if (options.workflow) files.push(create(path.join(cwd, WORKFLOW), workflowText(pages, flags)))

  const isOwnEngine = engine !== undefined && engine !== 'embedded'
  const steps: [isNeeded: unknown, command: string, purpose: string][] = [
    [pages, `verify ${pages}`, 'check the examples in your pages'],
    [isOwnEngine, 'verify --update --accept', "record this engine's real results, for build to publish"],
    [true, 'build', 'write the ClickHouse reference'],
    [options.workflow && pages, `verify ${pages} --accept`, "before you push: let CI pass on today's failures"],
    [
      options.workflow && pages,
      `lint ${pages} --accept`,
      "before you push: let CI pass on today's findings in your pages",
    ],
    [options.workflow, 'lint --accept', "before you push: let CI pass on today's findings in the reference"],
  ]
  return {
    site: site ? { name: site.name, file: relative(cwd, site.file) } : null,
    files,
    next: steps.flatMap(([isNeeded, command, purpose]) =>
      isNeeded ? { command: `npx chdoc ${command}${flags}`, purpose } : [],
    ),
    diagnostics: warnings.map((message) => ({ severity: 'warning', message })),
  }
}

/** A configuration file gets committed, so it must not hold a password. */
function withoutLogin(url: string): string {
  return url
    .replace(/^(\w+:\/\/)?.*@/, '$1')
    .replace(/(?<=[?&])(?:user|password|access_token)=[^&]*&?/gi, '')
    .replace(/[?&]$/, '')
}

/** A symbolic link counts, even if it leads nowhere. */
function exists(file: string): boolean {
  return isDirectory(path.dirname(file)) && fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined
}

/** Whether the top of a git repository is above this folder, rather than the folder itself. */
function isInsideRepository(folder: string): boolean {
  const parent = path.dirname(folder)
  if (parent === folder || fs.existsSync(path.join(folder, '.git'))) return false
  return fs.existsSync(path.join(parent, '.git')) || isInsideRepository(parent)
}

function relative(from: string, file: string): string {
  return path.relative(from, file).replaceAll(path.sep, '/') || '.'
}

function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}
