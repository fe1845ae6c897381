// Where the engine's version of a field wins, the page's is dropped. This finds the prose in it that says something more.
import type { Entity } from '../../catalog/schema.ts'
import { textsOf, wordsOf } from '../prose.ts'
import type { Addition } from './format.ts'
import type { Writeup } from './writeup.ts'

/** Fewer words are a label, such as "With a tuple:". */
const FEWEST_WORDS = 5
/** The share of a remark's pairs of words that the engine must have, for it to say the same. */
const SAME_PAIRS = 0.6

const pairsOf = (words: string[]): string[] => words.slice(1).map((word, index) => `${words[index]} ${word}`)

export function lostRemarks(writeup: Writeup, entity: Entity, addition: Addition, isTranslation: boolean): string[] {
  const fields = entity.type === 'function' ? [...entity.parameters, ...entity.arguments, entity.returnedValue] : []
  const known = new Set(textsOf(entity).map(wordsOf).flatMap(pairsOf))
  const saysMore = (text: string): boolean => {
    const words = wordsOf(text)
    const shared = pairsOf(words).filter((pair) => known.has(pair)).length
    return words.length >= FEWEST_WORDS && (isTranslation || shared < (words.length - 1) * SAME_PAIRS)
  }
  const beside = writeup.examples
    .filter(({ query }) => !addition.examples.some((added) => added.query === query))
    .flatMap(({ name, notes, beforeQuery, closing }) => [name, ...notes, ...beforeQuery, ...closing])
  const types = writeup.arguments[0]?.types.map((type) => /^u?([a-z]+)/i.exec(type)?.[1]?.toLowerCase() ?? '') ?? []
  const taken = fields
    .flatMap((field) => ('name' in field ? field.types : []))
    .join()
    .toLowerCase()
  const isOverload =
    types.length > 0 && taken !== '' && !taken.includes('any') && !types.some((type) => taken.includes(type))
  const outweighed = addition.description ? [] : isOverload ? [writeup.description] : [writeup.closing]
  return [...new Set([...outweighed, ...beside])].filter(saysMore)
}
