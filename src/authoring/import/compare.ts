// Field by field, what a write-up adds to the engine's entity.

import { callsFunction } from '../../catalog/calls.ts'
import type { Argument, Entity, FunctionEntity, ReturnedValue } from '../../catalog/schema.ts'
import { callsIn, namesIn, stem, stemsOf } from '../../catalog/signature.ts'
import { scanBlocks } from '../../markdown/scan/blocks.ts'
import { tokenize } from '../../sql/tokens.ts'
import { wordsOf } from '../prose.ts'
import type { PageExample } from './examples.ts'
import { type Addition, formatArgument, NO_ADDITION } from './format.ts'
import type { Writeup } from './writeup.ts'

/** The part of a write-up that is about one of the entities under its heading. */
export function shareOf(writeup: Writeup, entity: Entity, all: readonly Entity[]): Writeup {
  if (all.length === 1 || entity.type !== 'function') return writeup
  const functions = all.filter((other) => other.type === 'function')
  // An example or alias that fits none of the functions goes to the first of them.
  const isOurs = (isAbout: (other: FunctionEntity) => boolean): boolean =>
    isAbout(entity) || (entity === all[0] && !functions.some(isAbout))
  const named = (other: Entity, text: string): string[] => namesIn(callsIn(text, spellings(other))).map(stem)
  const takes = (other: Entity, { name }: Argument): boolean =>
    stemsOf(name).some((word) => named(other, writeup.syntax).includes(word))
  return {
    ...writeup,
    syntax: writeup.syntax
      .split('\n')
      .filter((form) => callsIn(form, spellings(entity)).length)
      .join('\n'),
    arguments: writeup.arguments.filter((item) => takes(entity, item) || !all.some((other) => takes(other, item))),
    examples: writeup.examples.filter(({ query }) => isOurs((other) => callsFunction(query, other))),
    aliases: writeup.aliases.filter((alias) => isOurs(({ aliases }) => aliases.includes(alias))),
  }
}

/** A translation's text always adds, since the engine has only English. */
export function additionOf(writeup: Writeup, entity: Entity, isTranslation: boolean): Addition {
  const fuller = (page: string, engine: string): string =>
    isFuller(page, engine) || (isTranslation && page !== engine) ? page : ''
  // Some functions have all their fields in their description.
  const described = wordsOf(entity.description).join(' ')
  const isDescribed = (text: string): boolean => wordsOf(text).length > 4 && described.includes(wordsOf(text).join(' '))
  const overlay = <T extends ReturnedValue>(page: T, engine: ReturnedValue | undefined): T => {
    if (isDescribed(page.description)) return { ...page, description: '', types: [] }
    const said = [engine?.description ?? '', ...(page.types.length ? [] : (engine?.types ?? []))].join(' ').trim()
    return { ...page, description: fuller(page.description, said), types: engine?.types.length ? [] : page.types }
  }
  const mentioned = [entity.description, ...entity.seeAlso].join('\n')
  const strange = strangeAliases(writeup, entity)
  const addition: Addition = {
    ...NO_ADDITION,
    description: fuller(writeup.description, entity.description),
    introducedIn: entity.introducedIn ? '' : writeup.introducedIn,
    arguments: [],
    parameters: [],
    examples: newExamples(writeup.examples, entity),
    seeAlso: writeup.seeAlso.filter((item) => !mentioned.includes(/\[`?([^\]`]+)/.exec(item)?.[1] ?? item)),
    unplaced: strange.length ? [`Aliases that the engine does not have: ${strange.join(', ')}`] : [],
  }
  if (entity.type !== 'function') return addition

  const known = [...entity.parameters, ...entity.arguments]
  const count = (syntax: string): number => new Set(namesIn(callsIn(syntax, [entity.name])).map(stem)).size
  const fits = known.every(({ name }) => stemsOf(name).every((word) => stemsOf(writeup.syntax).includes(word)))
  if (!entity.syntax || (fits && count(writeup.syntax) > count(entity.syntax))) addition.syntax = writeup.syntax
  if (entity.description.includes(addition.syntax)) addition.syntax = ''
  const calls = callsIn(addition.syntax || entity.syntax, spellings(entity))
  // The page's prose is rewritten to the engine's argument names, which the published syntax line has.
  const twins = new Map(writeup.arguments.map((item) => [item, twinOf(item, writeup, entity)]))
  const renames = new Map([...twins].map(([item, twin]) => [item.name, twin?.name]))
  const renamed = (text: string): string =>
    text.replace(/`(\w+)`/g, (code, name) => (renames.get(name) ? `\`${renames.get(name)}\`` : code))
  for (const [item, twin] of twins) {
    const name = twin?.name ?? item.name
    const isParameter = twin ? entity.parameters.includes(twin) : calls.some((call) => call.parameters.includes(name))
    const list = addition[isParameter ? 'parameters' : 'arguments']
    const hasPlace = twin || !name || !entity.syntax || namesIn(calls).some((word) => name.split(/\W+/).includes(word))
    // A note on all the arguments is weighed against all that the engine says of them.
    const kept = overlay(
      { ...item, name },
      name ? twin : { types: [], description: known.map(({ description }) => description).join(' ') },
    )
    if (!hasPlace || list.some((other) => other.name === name)) {
      addition.unplaced.push(`An argument that the engine does not have:\n${formatArgument(item)}`)
    } else if (kept.description || kept.types.length) list.push({ ...kept, description: renamed(kept.description) })
  }
  const returned = overlay(writeup.returnedValue, entity.returnedValue)
  const returnedValue = { ...returned, description: renamed(returned.description) }
  return { ...addition, description: renamed(addition.description), returnedValue }
}

/** The engine's argument of the same name or, since names drift, at the same place in the call. */
export function twinOf(item: Argument, writeup: Writeup, entity: FunctionEntity): Argument | undefined {
  const known = [...entity.parameters, ...entity.arguments].filter(({ name }) => name)
  const ours = writeup.arguments.filter(({ name }) => name)
  const namesake = ({ name }: Argument): Argument | undefined =>
    known.find((other) => other.name === name) ??
    known.find(
      (other) =>
        stemsOf(other.name)[0] === stemsOf(name)[0] &&
        !ours.some((own) => own.name === other.name) &&
        ours.filter((own) => stemsOf(own.name)[0] === stemsOf(name)[0]).length === 1,
    )
  if (!item.name) return undefined
  const [onPage = [], inEngine = []] = [writeup.syntax, entity.syntax].map((syntax) =>
    namesIn(callsIn(syntax, spellings(entity))),
  )
  const place = onPage.indexOf(item.name)
  const isInOrder = known.length === ours.length || (!writeup.syntax && known.length > ours.length)
  const inList = isInOrder ? known[ours.indexOf(item)] : undefined
  const positional = known.find(({ name }) => name === inEngine[place] && !onPage.includes(name)) ?? inList
  return namesake(item) ?? (ours.some((other) => namesake(other) === positional) ? undefined : positional)
}

export function strangeAliases({ aliases }: Writeup, entity: Entity): string[] {
  return aliases.filter((alias) => !spellings(entity).some((name) => name.toLowerCase() === alias.toLowerCase()))
}

export function isFuller(page: string, engine: string): boolean {
  const [ours, theirs] = [wordsOf(page), wordsOf(engine)]
  return engine ? ours.length > theirs.length && ours.some((word) => !theirs.includes(word)) : page !== ''
}

/** The examples that the engine lacks. One that it has is left out, but hands its set-up on to the next. */
function newExamples(examples: PageExample[], entity: Entity): PageExample[] {
  const inProse = scanBlocks(entity.description).flatMap(({ type, text }) => (type === 'code' ? text : []))
  const known = [...entity.examples.map(({ query }) => query), ...inProse].map(fingerprint)
  let carried: string[] = []
  return examples.flatMap((example) => {
    const setup = [...carried, ...example.setup]
    const isKnown = known.some((sql) => sql.includes(fingerprint(example.query)))
    const making = /^\s*CREATE\b[\s\S]*;(?=\s*(?:SELECT|WITH)\b)/i.exec(example.query) ?? []
    carried = isKnown ? [...setup, ...making] : []
    return isKnown ? [] : [{ ...example, setup: /\bCREATE\b/i.test(example.query) ? example.setup : setup }]
  })
}

/** SQL without its layout, comments and column aliases. */
export function fingerprint(sql: string): string {
  const tokens = tokenize(sql).filter(({ key }, index, all) => key !== 'AS' && all[index - 1]?.key !== 'AS')
  return ` ${[...tokens.map(({ key, value }) => key || JSON.stringify(value)), ';'].join(' ').replace(/; ;$/, ';')} `
}

export function spellings({ name, aliases }: Entity): string[] {
  return [name, ...aliases]
}
