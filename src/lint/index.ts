import { typesOf } from '../catalog/type-names.ts'
import { type Diagnostic, exitCodeOf } from '../project/diagnostic.ts'
import type { Rule } from '../project/lint-config.ts'
import { loadProject, type ProjectOptions } from '../project/project.ts'
import { type Accepted, keyOf, readAccepted, writeAccepted } from './accepted.ts'
import { checkClaims } from './claims.ts'
import { type Coverage, coverageOf } from './coverage.ts'
import { configured, entityFinding, type LintFinding, textFinding } from './findings.ts'
import { gather } from './gather.ts'
import { linkChecker } from './links.ts'
import { violationsOf } from './rules.ts'

export type { LintFinding }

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

function isUnplaced({ rule }: Diagnostic): boolean {
  return rule === 'unplaced-text'
}
