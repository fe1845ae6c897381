// Slips of the pen: words so near a known one that they can be meant as nothing else.
import { distance } from 'fastest-levenshtein'
import { nearest } from '../../project/diagnostic.ts'

const OPENING_WORDS = 'SELECT INSERT INTO CREATE ALTER DROP TABLE DATABASE DICTIONARY MATERIALIZED VIEW'.split(' ')

export function isSlipOf(name: string, names: Iterable<string>): boolean {
  const near = nearest(name, names)
  return near !== undefined && editsBetween(near, name) <= (name.length < 5 ? 1 : 2)
}

/** The keyword at the start of a statement that a word misses by one edit, or else the word itself. */
export function keywordFor(word: string): string {
  return OPENING_WORDS.find((keyword) => editsBetween(keyword, word) <= 1) ?? word
}

/** Case is ignored, and two letters that changed places are one edit. */
function editsBetween(first: string, second: string): number {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()]
  const sorted = (word: string): string => [...word].sort().join('')
  const edits = distance(a, b)
  return edits === 2 && sorted(a) === sorted(b) ? 1 : edits
}
