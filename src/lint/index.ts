import fs from 'node:fs'
import path from 'node:path'
import picomatch from 'picomatch'
import { listContent, mergeContent } from '../catalog/content.ts'
import { type Entity, idOf } from '../catalog/schema.ts'
import { typesOf } from '../catalog/type-names.ts'
import { type Diagnostic, exitCodeOf, formatDiagnostic } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../project/files.ts'
import type { Rule } from '../project/lint-config.ts'
import { loadProject, type Project, type ProjectOptions } from '../project/project.ts'
import { loadReference } from '../snapshots/reference.ts'
import { ACCEPTED_FILE, type Accepted, keyOf, readAccepted, writeAccepted } from './accepted.ts'
import { type Coverage, coverageOf, formatCoverage } from './coverage.ts'
import { linkChecker } from './links.ts'
import { type Violation, violationsOf } from './rules.ts'

export { ACCEPTED_FILE, formatCoverage }

export interface LintOptions extends ProjectOptions {
  /** Record today's findings, so that only new ones fail. */
  accept?: boolean
}

export interface LintFinding extends Diagnostic, Accepted {
  rule: Rule
}

export interface LintReport {
  /** The findings that are not accepted. */
  findings: LintFinding[]
  accepted: LintFinding[]
  /** Accepted findings that are gone. */
  fixed: Accepted[]
  coverage: Coverage[]
  /** Mistakes in `content/`. They cannot be accepted, and while there is one nothing is recorded. */
  diagnostics: Diagnostic[]
  recorded: boolean
}

export async function lint(options: LintOptions = {}): Promise<LintReport> {
  const project = loadProject(options)
  const { rules, ignore, types: extraTypes } = project.config.lint
  const known = readAccepted(project)
  const { catalog, diagnostics: own } = await loadReference(project)
  const locales = [...new Set(listContent(project).flatMap(({ locale }) => locale ?? []))]
  const translated = locales.flatMap((locale) => mergeContent(catalog, project, locale).diagnostics)
  const problems = [...new Map([...own, ...translated].map((problem) => [formatDiagnostic(problem), problem])).values()]

  const isIgnored = picomatch(ignore, { bash: true })
  const entities = catalog.entities.filter(
    (entity) => !isIgnored(idOf(entity)) && !(entity.type === 'function' && entity.internal),
  )
  const [types, deadLinks] = [typesOf(catalog, extraTypes), linkChecker(catalog, project)]
  const all = [
    ...entities.flatMap((entity) =>
      [...violationsOf(entity, types), ...deadLinks(entity)].map((fault) => locate(fault, entity, project)),
    ),
    ...problems
      .filter(isUnplaced)
      .map((problem) => ({ ...problem, id: problem.file ?? '', rule: 'unplaced-text' as const, subject: '' })),
  ].flatMap((finding): LintFinding[] => {
    const severity = rules[finding.rule]
    return severity === 'off' ? [] : [{ ...finding, severity }]
  })

  const diagnostics = problems.filter((problem) => !isUnplaced(problem))
  // An accepted finding that this run did not look for stays accepted, and does not count as fixed.
  const unchecked = known.filter(({ id, rule }) => rules[rule as Rule] === 'off' || isIgnored(id))
  const recorded = Boolean(options.accept) && exitCodeOf(diagnostics) === 0
  if (recorded) writeAccepted(project, [...all, ...unchecked])
  const isAccepted = new Set((recorded ? all : known).map(keyOf))
  const isPresent = new Set([...all, ...unchecked].map(keyOf))
  return {
    findings: all.filter((finding) => !isAccepted.has(keyOf(finding))),
    accepted: all.filter((finding) => isAccepted.has(keyOf(finding))),
    fixed: recorded ? [] : known.filter((entry) => !isPresent.has(keyOf(entry))),
    coverage: coverageOf(entities),
    diagnostics,
    recorded,
  }
}

function isUnplaced({ rule }: Diagnostic): boolean {
  return rule === 'unplaced-text'
}

/** Places a violation in the entity's `content/` file if the faulty text is there, or else in the engine's source. */
function locate(
  { near, message, ...fault }: Violation,
  entity: Entity,
  { root }: Project,
): Omit<LintFinding, 'severity'> {
  const own = entity.file && path.resolve(root, entity.file)
  const lines = near && own && fs.existsSync(own) ? withUnixLineEnds(readText(own).text).split('\n') : []
  const line = lines.findIndex((text) => text.includes(near ?? '')) + 1
  const place = line ? { file: entity.file ?? undefined, line } : { file: entity.source ?? undefined }
  return { ...fault, ...place, id: idOf(entity), message: `${idOf(entity)}: ${message}` }
}
