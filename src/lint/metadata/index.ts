// The rules that check what an entity's fields claim.
import { labelIn } from '../../catalog/field-titles.ts'
import { type Catalog, type Entity, type FunctionEntity, idOf } from '../../catalog/schema.ts'
import type { Engine } from '../../engine/engine.ts'
import { didYouMean, plural } from '../../project/diagnostic.ts'
import { groupBy } from '../../project/group.ts'
import { isLaterRelease } from '../../project/versions.ts'
import { countRefusal, probing } from '../probe.ts'
import type { Violation } from '../rules.ts'
import { callTypes } from './call-types.ts'
import { promisedCalls, unbalancedIn } from './syntax.ts'
import { covers } from './type-cover.ts'

export interface Claim extends Violation {
  entity: Entity
  /** Whether the entity's file in `content/` makes the claim, and not the engine. */
  isOwn: boolean
}

/** The engine's catalog, before `content/` is added. */
export interface Original extends Catalog {
  find(entity: Entity): Entity | undefined
}

export function originalOf(catalog: Catalog): Original {
  const byId = new Map(catalog.entities.map((entity) => [idOf(entity), entity]))
  return { ...catalog, find: (entity) => byId.get(idOf(entity)) }
}

/** The faults that the catalog alone shows. */
export function catalogClaims(entities: readonly Entity[], original: Original): Claim[] {
  const names = original.entities.flatMap((entity) =>
    [entity.name, ...entity.aliases].map((name) => ({ name, entity })),
  )
  const byName = groupBy(names, ({ name }) => name.toLowerCase())
  return entities.flatMap((entity) => [
    ...unbalancedSyntax(entity, original),
    ...unknownAliases(entity, original, (name) => byName.get(name.toLowerCase()) ?? []),
    ...impossibleVersion(entity, original),
  ])
}

function unbalancedSyntax(entity: Entity, original: Original): Claim[] {
  const fault = entity.type === 'function' && unbalancedIn(entity.syntax)
  if (!fault) return []
  const message = `The ${fault.mark} in ${fault.line} has no partner.`
  const isOwn = isChanged(entity, original, ({ syntax }) => syntax)
  return [{ entity, rule: 'unbalanced-syntax', subject: '', near: fault.line, message, isOwn }]
}

function unknownAliases(
  entity: Entity,
  original: Original,
  spellingsOf: (name: string) => { name: string; entity: Entity }[],
): Claim[] {
  const known = original.find(entity)
  // The engine cannot speak for an entity that only `content/` defines.
  if (!known) return []
  const inProse = (description: string): string[] =>
    [...description.matchAll(/^([^:：\n]{2,20})[:：](.+)/gm)].flatMap(([, label = '', rest = '']) =>
      labelIn(label) === 'aliases' &&
      entity.type === 'function' &&
      /^(?:[\s*,.]|and|`\w+(?:\(\))?`|\(.*\))+$/.test(rest)
        ? (rest.replace(/ \(.*\)/, '').match(/(?<=`)\w+(?=[`(])/g) ?? [])
        : [],
    )
  return [...new Set([...entity.aliases, ...inProse(entity.description)])].flatMap((alias) => {
    const resolved = spellingsOf(alias).filter(
      ({ name, entity: target }) =>
        target.type === entity.type &&
        (name === alias || (target.type === 'function' ? target.caseInsensitive : target.type === 'article')),
    )
    // An operator, such as `||`, is the parser's business.
    if (!/^[\w.]+$/.test(alias) || resolved.some((spelling) => spelling.entity === known)) return []
    const message = resolved[0]
      ? `"${alias}" is no alias of it: the engine resolves that name to ${idOf(resolved[0].entity)}.`
      : `The engine does not know the alias "${alias}".${didYouMean(alias, known.aliases)}`
    const isOwn = !inProse(known.description).includes(alias)
    return { entity, rule: 'unknown-alias', subject: alias, near: alias, message, isOwn }
  })
}

function impossibleVersion(entity: Entity, original: Original): Claim[] {
  const { introducedIn } = entity
  const known = original.find(entity)
  if (!known || !isLaterRelease(introducedIn, original.engine)) return []
  const message = `It is said to be introduced in ${introducedIn}, but ClickHouse ${original.engine} already has it.`
  const isOwn = introducedIn !== known.introducedIn
  return [{ entity, rule: 'impossible-version', subject: introducedIn, near: 'introduced_in', message, isOwn }]
}

export function argumentCounts(
  engine: Engine,
  functions: readonly FunctionEntity[],
  original: Original,
): Promise<Claim[]> {
  return probing(engine, [], async (ask) => {
    const claims: Claim[] = []
    for (const entity of functions.filter((candidate) => !dependsOnSetting(candidate)))
      for (const call of promisedCalls(entity)) {
        const refusal = await countRefusal(ask, call)
        if (!refusal) continue
        claims.push({
          entity,
          rule: 'argument-count',
          subject: `${call.arguments}`,
          near: entity.syntax.split('\n').find((line) => line.includes(entity.name)),
          message: `${entity.syntax.replace(/\s*\n\s*/g, '; ')} allows ${plural(call.arguments, 'argument')}, and the engine does not. ${refusal}`,
          isOwn: isChanged(entity, original, ({ syntax }) => syntax),
        })
      }
    return claims
  })
}

/** A function may take an argument only once a setting allows it. */
function dependsOnSetting({ description, arguments: list }: FunctionEntity): boolean {
  return /\ballow_\w+/.test([description, ...list.map((item) => item.description)].join())
}

export async function returnedTypes(
  engine: Engine,
  functions: readonly FunctionEntity[],
  original: Original,
  root: string,
): Promise<Claim[]> {
  const known = new Set((await engine.query('SELECT name FROM system.data_type_families')).map(({ name }) => `${name}`))
  const isCovered = ({ returnedValue }: FunctionEntity, type: string): boolean =>
    returnedValue.types.some((documented) => covers(documented, type, known))
  // A documented `Any` covers even a type that does not exist, so there is nothing to ask.
  const typed = functions.filter((entity) => entity.returnedValue.types.length > 0 && !isCovered(entity, 'None'))
  const types = await callTypes(engine, typed, root)
  return typed.flatMap((entity) => {
    const stray = types.get(entity)?.find(({ type }) => !isCovered(entity, type))
    if (!stray) return []
    const { example, type } = stray
    const documented = entity.returnedValue.types
    const isOwn = isChanged(entity, original, ({ returnedValue }) => returnedValue.types.join())
    const name = example.number ?? `"${example.name}"`
    const message = `It is said to return ${documented.join(' or ')}, but its call in example ${name} returns ${type}.`
    return { entity, rule: 'returned-type', subject: type, near: documented[0], message, isOwn }
  })
}

function isChanged(entity: FunctionEntity, original: Original, fieldOf: (entity: FunctionEntity) => string): boolean {
  const known = original.find(entity)
  return known?.type !== 'function' || fieldOf(known) !== fieldOf(entity)
}
