import fs from 'node:fs'
import path from 'node:path'
import picomatch from 'picomatch'
import { listContent, mergeContent } from '../catalog/content.ts'
import { loadCatalog } from '../catalog/load.ts'
import { type Entity, idOf } from '../catalog/schema.ts'
import { typesOf } from '../catalog/type-names.ts'
import { type Diagnostic, exitCodeOf, formatDiagnostic } from '../project/diagnostic.ts'
import type { Rule } from '../project/lint-config.ts'
import { labelOf, loadProject, type Project, type ProjectOptions } from '../project/project.ts'
import { MARKDOWN_FILE } from '../project/walk.ts'
import { loadReference } from '../snapshots/reference.ts'
import { ACCEPTED_FILE, type Accepted, keyOf, readAccepted, writeAccepted } from './accepted.ts'
import { checkClaims, type Subjects } from './claims.ts'
import { type Coverage, coverageOf, formatCoverage } from './coverage.ts'
import { configured, entityFinding, type LintFinding, textFinding } from './findings.ts'
import { linkChecker } from './links.ts'
import { originalOf } from './metadata/index.ts'
import { violationsOf } from './rules.ts'
import { descriptionOf, listPages, readPages } from './texts.ts'

export { ACCEPTED_FILE, formatCoverage, type LintFinding }

export interface LintOptions extends ProjectOptions {
  /** Files and folders to check alone. Without them: the reference, which is the engine's catalog and `content/`. */
  paths?: readonly string[]
  /** Record today's findings, so that only new ones fail. */
  accept?: boolean
}

export interface LintReport {
  /** The findings that are not accepted. */
  findings: LintFinding[]
  accepted: LintFinding[]
  /** Accepted findings that are gone. */
  fixed: Accepted[]
  coverage: Coverage[]
  /** Mistakes that keep a file from being read as meant. They cannot be accepted, and while there is one nothing is recorded. */
  diagnostics: Diagnostic[]
  recorded: boolean
}

interface Gathered extends Subjects {
  problems: Diagnostic[]
  /** Whether this run looks at the entity or the file with this id. */
  covers(id: string): boolean
}

export async function lint(options: LintOptions = {}): Promise<LintReport> {
  const project = loadProject(options)
  const { paths = [] } = options
  const known = readAccepted(project)
  const gathered = await gather(project, paths)
  const { catalog, entities, problems } = gathered
  const { inTexts, inEntities, unanswered } = await checkClaims(project, gathered)

  const types = typesOf(catalog, project.config.lint.types)
  const deadLinks = entities.length ? linkChecker(catalog, project) : () => []
  const found = [
    ...entities.flatMap((entity) =>
      [...violationsOf(entity, types), ...deadLinks(entity)].map((fault) => entityFinding(project, entity, fault)),
    ),
    ...problems
      .filter(isUnplaced)
      .map((problem) => ({ ...problem, id: problem.file ?? '', rule: 'unplaced-text' as const, subject: '' })),
  ]
  const claimed = [
    ...inEntities.map((claim) => entityFinding(project, claim.entity, claim, claim.isOwn)),
    ...inTexts.map((fault) => textFinding(project, fault)),
  ].sort((a, b) => Number(a.id > b.id) - Number(a.id < b.id) || (a.line ?? 0) - (b.line ?? 0))
  // A claim has a line if it is made in a file. What the engine says of the same entity is not among the paths.
  const all = [...found, ...claimed.filter(({ line }) => line || paths.length === 0)].flatMap((finding) =>
    configured(project, finding),
  )

  const diagnostics = problems.filter((problem) => !isUnplaced(problem))
  if (unanswered) {
    const message = `Not checked, because ${unanswered.reason}: ${unanswered.rules.join(', ')}.`
    diagnostics.push({ severity: 'warning', message })
  }
  // An accepted finding that this run did not look for stays accepted, and does not count as fixed.
  const isPresent = new Set([...found, ...claimed].map(keyOf))
  const isOff = (rule: Rule): boolean =>
    project.config.lint.rules[rule] === 'off' || Boolean(unanswered?.rules.includes(rule))
  const stays = (entry: Accepted): boolean =>
    isPresent.has(keyOf(entry)) || isOff(entry.rule as Rule) || !gathered.covers(entry.id)
  const recorded = Boolean(options.accept) && exitCodeOf(diagnostics) === 0
  if (recorded) writeAccepted(project, [...all, ...known.filter(stays)])
  const isAccepted = new Set((recorded ? all : known).map(keyOf))
  return {
    findings: all.filter((finding) => !isAccepted.has(keyOf(finding))),
    accepted: all.filter((finding) => isAccepted.has(keyOf(finding))),
    fixed: recorded ? [] : known.filter((entry) => !stays(entry)),
    coverage: coverageOf(entities),
    diagnostics,
    recorded,
  }
}

async function gather(project: Project, paths: readonly string[]): Promise<Gathered> {
  const isWhole = paths.length === 0
  const listed = listPages(project, paths)
  const base = await loadCatalog(project)
  const { catalog, diagnostics: own } = await loadReference(project, undefined, base)
  const content = listContent(project)
  const locales = [...new Set(content.flatMap(({ locale }) => locale ?? []))]
  const translated = locales.flatMap((locale) => mergeContent(catalog, project, locale).diagnostics)

  const matches = picomatch(project.config.lint.ignore, { bash: true, dot: true })
  const byId = new Map(catalog.entities.map((entity) => [idOf(entity), entity]))
  const byFile = new Map(content.map((entry) => [entry.file, byId.get(idOf(entry))]))
  const isLeftOut = (entity: Entity): boolean =>
    matches(idOf(entity)) || (entity.type === 'function' && entity.internal)
  const isIgnored = (file: string, entity = byFile.get(file)): boolean =>
    matches(file) || Boolean(entity && isLeftOut(entity))
  const files = listed.files.filter((file) => !isIgnored(labelOf(project, file)))
  const labels = new Set(listed.files.map((file) => labelOf(project, file)))
  const pages = readPages(project, files, (file) => byFile.get(file))
  const entities = catalog.entities.filter(
    (entity) => !isLeftOut(entity) && (isWhole || (labels.has(entity.file ?? '') && !matches(entity.file ?? ''))),
  )
  // What `content/` adds to a description is checked in its file.
  const original = originalOf(base.catalog)
  const descriptions = entities.flatMap((entity) => {
    const known = original.find(entity)
    return known && entity.description.includes(known.description) ? descriptionOf(known) : []
  })

  const problems = [
    ...listed.diagnostics,
    ...[...own, ...translated].filter(({ file }) => isWhole || !file || labels.has(file)),
    // Without paths, a fault that only verify minds must not fail a project that lint has passed so far.
    ...pages.diagnostics.filter(() => !isWhole),
  ]
  const roots = isWhole ? [path.join(project.root, 'content')] : paths.map((entry) => path.resolve(project.cwd, entry))
  const checked = new Set([...entities.map(idOf), ...pages.texts.map(({ id }) => id)])
  const covers = (id: string): boolean => {
    const file = path.resolve(project.root, id)
    if (checked.has(id) || matches(id)) return checked.has(id)
    if (!MARKDOWN_FILE.test(id) && !fs.existsSync(file)) return isWhole
    return !labels.has(id) && roots.some((root) => file.startsWith(path.join(root, path.sep)))
  }
  return {
    catalog,
    original,
    entities,
    texts: [...descriptions, ...pages.texts],
    problems: [...new Map(problems.map((problem) => [formatDiagnostic(problem), problem])).values()],
    covers,
  }
}

function isUnplaced({ rule }: Diagnostic): boolean {
  return rule === 'unplaced-text'
}
