// Documentation names types more loosely than SQL does: `(U)Int8/16`, `Float*`, `const String`, `Array(T)`.
import type { Catalog } from './schema.ts'

/** What the engine's documentation calls a type, though no column can have it. */
const PSEUDO_TYPES = [
  ...['Any', 'Expression', 'Geo', 'Int', 'Integer', 'Interval', 'Float', 'Lambda function', 'NULL', 'Set'],
  ...['String literal', 'UInt', 'numericIndexedVector'],
]
const FILLER = /^(?:const|or|[A-Z]\d?)$/

export interface Types {
  names: string[]
  /** The words in `type` that are not the name of a type. */
  unknownIn(type: string): string[]
}

export function typesOf({ entities }: Catalog, extra: readonly string[] = []): Types {
  const listed = entities.filter(({ kind }) => kind === 'data-type').flatMap(({ name, aliases }) => [name, ...aliases])
  // An older engine does not list its types. Those that its own functions name are the best guess.
  const used = (): string[] =>
    entities
      .flatMap((entity) =>
        entity.type === 'function' && !entity.file ? [entity.returnedValue, ...entity.arguments] : [],
      )
      .flatMap(({ types }) => types.flatMap(wordsIn))
  const known = new Set([...(listed.length ? listed : used()), ...PSEUDO_TYPES, ...extra])
  const names = [...known]
  const isKnown = (word: string): boolean =>
    word.endsWith('*') ? names.some((name) => name.startsWith(word.slice(0, -1))) : known.has(word)
  return {
    names,
    unknownIn: (type) => (known.has(type.replace(/^const /, '')) ? [] : wordsIn(type).filter((word) => !isKnown(word))),
  }
}

/** The words that should be type names. One in lower case inside brackets names an element or a function instead. */
function wordsIn(type: string): string[] {
  const spelledOut = type
    .replace(/\(U\)Int/g, 'Int')
    .replace(/'[^']*'/g, '')
    .replace(
      /([A-Za-z]+)(\d+(?:\/\d+)+)/g,
      (_, name: string, sizes: string) => name + sizes.replaceAll('/', ` ${name}`),
    )
  const bracket = spelledOut.indexOf('(')
  return [...spelledOut.matchAll(/\p{L}[\p{L}\d_]*\*?/gu)]
    .filter(({ 0: word, index }) => !FILLER.test(word) && !(bracket >= 0 && index > bracket && /^[a-z]/.test(word)))
    .map(([word]) => word)
}
