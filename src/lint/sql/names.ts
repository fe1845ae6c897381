// Whether what a statement names exists, and whether its calls pass a number of arguments that the engine takes.
import { isLeftOutOfEmbedded } from '../../catalog/embedded-facts.ts'
import type { Catalog } from '../../catalog/schema.ts'
import type { Engine } from '../../engine/engine.ts'
import { didYouMean, plural } from '../../project/diagnostic.ts'
import { quoteString, tokenize } from '../../sql/tokens.ts'
import { promisedCalls } from '../metadata/syntax.ts'
import { type Ask, codeOf, countRefusal } from '../probe.ts'
import type { Mention } from './mentions.ts'
import { isSlipOf } from './slips.ts'

export interface NameFault {
  name: string
  message: string
  /** The name is nowhere near a known one, so it may be the reader's own or stand for any. */
  isStrange: boolean
}

const LISTS = {
  function: ['functions'],
  'table function': ['table_functions'],
  type: ['data_type_families'],
  engine: ['table_engines', 'database_engines'],
  format: ['formats'],
  setting: ['settings'],
  MergeTree: ['settings', 'merge_tree_settings'],
}
export type KnownNames = Record<keyof typeof LISTS, Set<string>>

const UNKNOWN_FUNCTION = new Set<number | undefined>([46, 63])
/** `profile` is no setting but is set as one. The prefixes are those of query parameters and of custom settings. */
const UNLISTED_SETTING = /^(?:profile$|param_|custom_|SQL_)/
const CLOUD_ENGINE = /^Shared(?:\w*MergeTree|Set|Join)?$/

export async function readKnownNames(engine: Engine): Promise<KnownNames> {
  const selects = Object.entries(LISTS).flatMap(([list, tables]) =>
    tables.map((table) => `SELECT '${list}' AS list, groupArray(name) AS names FROM system.${table}`),
  )
  const rows = await engine.query(selects.join(' UNION ALL '))
  const namesOf = (list: string): string[] => rows.flatMap((row) => (row.list === list ? (row.names as string[]) : []))
  return Object.fromEntries(Object.keys(LISTS).map((list) => [list, new Set(namesOf(list))])) as KnownNames
}

/** Gives a function that finds the fault of a mention. It asks the engine once about each. */
export function nameChecker(
  ask: Ask,
  known: KnownNames,
  { entities, embedded }: Catalog,
): (mention: Mention) => Promise<NameFault | undefined> {
  const documented = new Set(
    entities.flatMap((entity) =>
      entity.type === 'function' ? promisedCalls(entity).map((call) => `${entity.name} ${call.arguments}`) : [],
    ),
  )
  const unlisted = new Set(entities.flatMap(({ origin, name, aliases }) => (origin ? [name, ...aliases] : [])))
  const answers = new Map<string, NameFault | undefined>()

  function unknown(kind: string, name: string, names: Set<string>): NameFault | undefined {
    if (unlisted.has(name) || (embedded && isLeftOutOfEmbedded(name))) return undefined
    const message = `There is no ${kind} "${name}".${didYouMean(name, names)}`
    return { name, message, isStrange: !isSlipOf(name, names) }
  }

  async function faultOf(mention: Mention): Promise<NameFault | undefined> {
    const { kind, name } = mention
    if (kind === 'function') {
      // Only the engine knows its combinators, and which names it takes in any case.
      const isUnknown =
        !known.function.has(name) && UNKNOWN_FUNCTION.has(codeOf(await ask(`DESCRIBE (SELECT ${name}(1))`)))
      if (isUnknown)
        return hasInAnyCase(known['table function'], name) ? undefined : unknown(kind, name, known.function)
      if (!mention.isCountable || documented.has(`${name} ${mention.arguments}`)) return undefined
      const refusal = await countRefusal(ask, mention)
      const message = `${name} does not take ${plural(mention.arguments, 'argument')}. ${refusal}`
      return refusal ? { name, message, isStrange: false } : undefined
    }
    if (kind === 'type') {
      if (tokenize(name).every(({ type, value }) => type !== 'word' || known.type.has(value))) return undefined
      const outcome = await ask(`DESCRIBE (SELECT defaultValueOfTypeName(${quoteString(name)}))`)
      const said = outcome.type === 'error' ? outcome.message : ''
      const [, type, aggregate] = /^Unknown (?:data type family: (\w+)|aggregate function (\w+))/.exec(said) ?? []
      return type
        ? unknown(kind, type, known.type)
        : aggregate
          ? unknown('function', aggregate, known.function)
          : undefined
    }
    if (kind === 'setting') {
      const names = known[mention.owner === 'query' ? kind : 'MergeTree']
      if (names.has(name) || UNLISTED_SETTING.test(name)) return undefined
      return mention.owner === 'other' && !isSlipOf(name, names) ? undefined : unknown(kind, name, names)
    }
    const exists =
      kind === 'engine' ? known.engine.has(name) || CLOUD_ENGINE.test(name) : hasInAnyCase(known[kind], name)
    return exists ? undefined : unknown(kind, name, known[kind])
  }

  return async (mention) => {
    const key = JSON.stringify(mention)
    if (!answers.has(key)) answers.set(key, await faultOf(mention))
    return answers.get(key)
  }
}

function hasInAnyCase(names: Set<string>, name: string): boolean {
  return names.has(name) || [...names].some((known) => known.toLowerCase() === name.toLowerCase())
}
