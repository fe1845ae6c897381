// Runs the rules that check a claim against ClickHouse. Some need only the catalog, and the rest ask the engine.
import { isCatalogFile } from '../catalog/exported.ts'
import type { Engine } from '../engine/engine.ts'
import { openEngine } from '../engine/open.ts'
import type { Rule } from '../project/lint-config.ts'
import type { Project } from '../project/project.ts'
import { defaultChecker } from './defaults.ts'
import type { Gathered } from './gather.ts'
import { argumentCounts, type Claim, catalogClaims, returnedTypes } from './metadata/index.ts'
import { sqlFaults } from './sql/index.ts'
import type { TextFault } from './texts.ts'

const ASKS_ENGINE: readonly Rule[] = ['sql-syntax', 'sql-invalid', 'returned-type', 'argument-count']

export interface Checked {
  inTexts: TextFault[]
  inEntities: Claim[]
  /** The rules that this engine cannot answer, and why. */
  unanswered?: { rules: Rule[]; reason: string }
}

export async function checkClaims(project: Project, gathered: Gathered): Promise<Checked> {
  const { catalog, original, entities, texts } = gathered
  const checked: Checked = {
    inTexts: texts.flatMap(defaultChecker(catalog)),
    inEntities: catalogClaims(entities, original),
  }
  const rules = ASKS_ENGINE.filter((rule) => project.config.lint.rules[rule] !== 'off')
  if (rules.length === 0) return checked
  if (isCatalogFile(project.engine))
    return { ...checked, unanswered: { rules, reason: 'an exported catalog cannot read SQL' } }

  // Whatever verify may reach, lint reaches nothing, and gives up on a question that takes long.
  const verify = {
    ...project.config.verify,
    allow: [],
    dedicated: false,
    timeout: Math.min(project.config.verify.timeout, 3),
  }
  const engine = await openEngine({ ...project, config: { ...project.config, verify } })
  try {
    if (!(await canParse(engine)))
      return {
        ...checked,
        unanswered: { rules, reason: `ClickHouse ${catalog.engine} is too old to parse SQL without running it` },
      }
    const functions = entities.flatMap((entity) => (entity.type === 'function' && !entity.origin ? entity : []))
    const [syntax, invalid, types, counts] = ASKS_ENGINE.map((rule) => rules.includes(rule))
    if (syntax || invalid) checked.inTexts.push(...(await sqlFaults(engine, catalog, texts, { syntax, invalid })))
    if (types && functions.length)
      checked.inEntities.push(...(await returnedTypes(engine, functions, original, project.root)))
    if (counts && functions.length) checked.inEntities.push(...(await argumentCounts(engine, functions, original)))
    return checked
  } finally {
    await engine.close()
  }
}

async function canParse(engine: Engine): Promise<boolean> {
  return (await engine.query("SELECT name FROM system.functions WHERE name = 'formatQuerySingleLineOrNull'")).length > 0
}
