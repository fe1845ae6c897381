// Which entities a heading is about.
import { withoutAnchor } from '../../catalog/field-titles.ts'
import type { Entity } from '../../catalog/schema.ts'
import { nearest } from '../../project/diagnostic.ts'
import { visibleText } from '../prose.ts'

export type Lookup = (name: string) => Entity | undefined

export interface Subjects {
  entities: Entity[]
  /** What reads as a name, but is none that the engine has. */
  unknown: string[]
  /** The calls that the heading spells out. */
  signatures: string[]
  /** Whether the heading gives only aliases of its entities. */
  isByAlias?: boolean
}

const NAME = /^(?:(?:function|setting)\s+)?([A-Za-z_][\w.]*)\s*(\(.*\))?(?:\s+(?:function|setting))?$/is
const FAMILY = /^([^()]*)\((\w+(?:\|\w+)+)\)(.*)$/s
const MAX_FAMILY = 200
const PLAIN_WORD = /^[A-Z][a-z]+$/

export function lookupIn(entities: readonly Entity[]): Lookup {
  const aliased = entities.flatMap((entity) => entity.aliases.map((alias) => [alias, entity] as const))
  const spellings = [...aliased, ...entities.map((entity) => [entity.name, entity] as const)]
  const exact = new Map(spellings)
  const folded = new Map(spellings.map(([name, entity]) => [name.toLowerCase(), entity]))
  // "Format" and "Range" are headings about something else.
  return (name) => exact.get(name) ?? (PLAIN_WORD.test(name) ? undefined : folded.get(name.toLowerCase()))
}

/** `code` is the first code block under the heading. */
export function subjectsOf(heading: string, code: string, lookup: Lookup): Subjects {
  const title = visibleText(withoutAnchor(heading))
    .replace(/\\(?=\W)|`|\*\*|<[^<>]+>/g, '')
    .replace(/[（），、]/g, (mark) => (mark === '、' ? ',' : mark.normalize('NFKC')))
  const matches = splitList(title)
    .flatMap(spellOut)
    .flatMap((part) => {
      const [whole, name = '', call] = NAME.exec(part) ?? []
      // "Random (by default)" is a word and a remark, not a call.
      const isCall = call && !/\s\(/.test(part.slice(0, name.length + 2))
      return whole && (isCall || !PLAIN_WORD.test(name) || lookup(name)) ? [{ name, call }] : []
    })
  const unknown = matches.map(({ name }) => name).filter((name) => !lookup(name))
  const entities = [...new Set(matches.flatMap(({ name }) => lookup(name) ?? []))]
  const signatures = matches.flatMap(({ name, call }) => (call && !/[^\p{ASCII}…]/u.test(call) ? name + call : []))
  const isByAlias = matches.every(({ name }) => lookup(name)?.name.toLowerCase() !== name.toLowerCase())
  if (entities.length) return { entities, unknown, signatures, isByAlias }

  // A name that was mistyped or translated is still right in the syntax line, or in the anchor.
  const called = /^\s*(\w+)\s*\(/.exec(code)?.[1] ?? ''
  const isTranslated = /^[^\p{ASCII}]/u.test(title)
  const isMeant = isTranslated || unknown.some((name) => nearest(name, [called]))
  const meant = (isMeant ? lookup(called) : undefined) ?? (isTranslated ? inAnchor(heading, title, lookup) : undefined)
  return meant ? { entities: [meant], unknown: [], signatures: [] } : { entities, unknown, signatures }
}

/** An anchor made from a signature runs the name and the first argument together: `floorx-n`. */
function inAnchor(heading: string, title: string, lookup: Lookup): Entity | undefined {
  const anchor = /\{#(?:[\w-]*functions?-)?([\w-]+)\}/.exec(heading)?.[1] ?? ''
  if (!/[()]/.test(title)) return lookup(anchor)
  const [word = ''] = anchor.split('-')
  return [...word]
    .map((_, cut) => (word.length - cut > 2 ? lookup(word.slice(0, word.length - cut)) : undefined))
    .find(Boolean)
}

function splitList(title: string): string[] {
  const parts = ['']
  let depth = 0
  for (const piece of title.split(/([(),/]| and | и )/)) {
    depth += piece === '(' ? 1 : piece === ')' ? -1 : 0
    if (depth === 0 && /^(?:[,/]| and | и )$/.test(piece)) parts.push('')
    else parts[parts.length - 1] += piece
  }
  // In "a / b operator" and "Dates and times", the parts are words and not names.
  const isPhrase = (part: string): boolean => /\S\s+\S/.test(part.replace(/\s*\(.*\)/s, '')) && !NAME.test(part.trim())
  const end = parts.findIndex(isPhrase)
  return parts
    .slice(0, end < 0 ? undefined : end)
    .map((part) => part.trim())
    .filter((part) => !/^\w$/.test(part) || parts.length === 1)
}

/** `toInt(8|16)OrZero` is `toInt8OrZero` and `toInt16OrZero`. */
function spellOut(part: string): string[] {
  const names = [part]
  for (let index = 0; index < names.length && names.length < MAX_FAMILY; ) {
    const [, before, options, after] = FAMILY.exec(names[index] ?? '') ?? []
    if (options) names.splice(index, 1, ...options.split('|').map((option) => `${before}${option}${after}`))
    else index++
  }
  return names
}
