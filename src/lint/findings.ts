// Gives each fault its place and its severity.
import fs from 'node:fs'
import path from 'node:path'
import { type Entity, idOf } from '../catalog/schema.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../project/files.ts'
import type { Rule } from '../project/lint-config.ts'
import type { Project } from '../project/project.ts'
import type { Accepted } from './accepted.ts'
import type { Violation } from './rules.ts'
import type { TextFault } from './texts.ts'

export interface LintFinding extends Diagnostic, Accepted {
  rule: Rule
}

/**
 * Places a fault in the entity's `content/` file if the faulty text is there, or else in the engine's source. `isOwn`
 * says which it is, where the rule knows.
 */
export function entityFinding(
  { root }: Project,
  entity: Entity,
  { rule, subject, message, near }: Violation,
  isOwn?: boolean,
): LintFinding {
  const own = isOwn !== false && entity.file && path.resolve(root, entity.file)
  const lines = near && own && fs.existsSync(own) ? withUnixLineEnds(readText(own).text).split('\n') : []
  const line = lines.findIndex((text) => text.includes(near ?? '')) + 1 || Number(isOwn)
  const place = line ? { file: entity.file ?? undefined, line } : { file: entity.source ?? undefined }
  const severity = isOwn === false ? 'warning' : 'error'
  return { rule, subject, ...place, id: idOf(entity), message: `${idOf(entity)}: ${message}`, severity }
}

export function textFinding(project: Project, { text, line, ...fault }: TextFault): LintFinding {
  if (!text.isPage && text.entity) return entityFinding(project, text.entity, fault, false)
  return { ...fault, file: text.id, line, id: text.id, severity: 'error' }
}

/** The finding with the level that the configuration gives its rule, or nothing if the rule is off. */
export function configured({ config }: Project, finding: LintFinding): LintFinding[] {
  const severity = config.lint.rules[finding.rule] ?? finding.severity
  return severity === 'off' ? [] : [{ ...finding, severity }]
}
