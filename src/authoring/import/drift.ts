// Where a page and the engine disagree.
import { type Catalog, type Entity, idOf } from '../../catalog/schema.ts'
import { callsIn, namesIn, stem } from '../../catalog/signature.ts'
import { visibleText, wordsOf } from '../prose.ts'
import { fingerprint, isFuller, spellings, strangeAliases, twinOf } from './compare.ts'
import type { Writeup } from './writeup.ts'

export interface Disagreement {
  id: string
  field: string
  page: string
  engine: string
}

const UNITS = ['', 'K', 'M', 'G', 'T']
const SPELLED: Record<string, string> = {
  true: '1',
  false: '0',
  enabled: '1',
  disabled: '0',
  'empty string': '',
  empty: '',
}

export function driftOf(writeup: Writeup, entity: Entity, isTranslation: boolean): Disagreement[] {
  const found: Disagreement[] = []
  const note = (field: string, page: string, engine: string): void =>
    void found.push({ id: idOf(entity), field, page, engine })
  const text = (field: string, page: string, engine: string): void => {
    const [ours, theirs] = [wordsOf(page), wordsOf(engine)]
    const shared = ours.filter((word) => theirs.includes(word)).length
    // A text that the engine has kept, give or take a few words, is no drift.
    if (!isTranslation && (isFuller(page, engine) || shared < ours.length / 2))
      note(field, visibleText(page), visibleText(engine))
  }
  const types = (field: string, page: string[], engine: string[]): void => {
    if (page.some((type) => !engine.some((other) => isSameType(type, other))))
      note(field, page.join(', '), engine.join(', '))
  }

  text('description', writeup.description, entity.description)
  if (strangeAliases(writeup, entity).length) note('aliases', writeup.aliases.join(', '), entity.aliases.join(', '))
  if (entity.type === 'setting' && writeup.default && !isSameValue(writeup.default, entity.default)) {
    note('default', visibleText(writeup.default), entity.default)
  }
  if (writeup.introducedIn && !`${entity.introducedIn}.`.startsWith(`${writeup.introducedIn}.`))
    note('introduced in', writeup.introducedIn, entity.introducedIn)
  if (entity.type === 'setting') {
    const type = writeup.returnedValue.types.join(', ') || visibleText(writeup.returnedValue.description)
    if (type && !wordsOf(type).includes(entity.valueType.toLowerCase())) note('type', type, entity.valueType)
  }
  if (entity.type === 'function') {
    const shape = (syntax: string): string =>
      namesIn(callsIn(syntax, spellings(entity)))
        .map(stem)
        .join()
    if (writeup.syntax && shape(writeup.syntax) !== shape(entity.syntax)) note('syntax', writeup.syntax, entity.syntax)
    for (const item of writeup.arguments.filter(({ name }) => name)) {
      const twin = twinOf(item, writeup, entity)
      text(`argument ${item.name}`, item.description, twin?.description ?? '')
      if (twin) types(`type of ${item.name}`, item.types, twin.types)
    }
    text('returned value', writeup.returnedValue.description, entity.returnedValue.description)
    types('returned type', writeup.returnedValue.types, entity.returnedValue.types)
  }
  for (const { query, result } of writeup.examples) {
    const twin = entity.examples.find((example) => fingerprint(example.query) === fingerprint(query))
    if (result && twin?.result && cells(result) !== cells(twin.result))
      note(`result of example ${twin.number}`, cells(result), cells(twin.result))
  }
  return found
}

/** Enough to tell that two results differ. Which is right is for `verify` to say. */
function cells(result: string): string {
  return result.replace(/^\s*[┌└].*|^\s*\d+\. (?=│)|[│\s]/gm, '').replace(/ᴺᵁᴸᴸ|\\N/g, 'NULL')
}

/** `UInt8` is one of `(U)Int*`, and so is `Integer`. */
function isSameType(a: string, b: string): boolean {
  const parse = (type: string): string[] =>
    /^(?:const )?(?:\(U\)|U(?=Int))?([A-Za-z]*)(\d+(?![\d/]))?/.exec(type.replace('Integer', 'Int')) ?? []
  const [[x, familyA, sizeA], [y, familyB, sizeB]] = [parse(a), parse(b)]
  return b === 'Any' || (familyA === familyB && (!sizeA || !sizeB || x === y || (b.includes('(U)') && sizeA === sizeB)))
}

function isSameValue(page: string, engine: string): boolean {
  const bare = (text: string): string =>
    visibleText(text)
      .replace(/^[-*] +|[`'"‘’“”]|[.。]$/g, '')
      .trim()
      .toLowerCase()
  const [ours, theirs] = [bare(page).replace(/\s+[(（—–].*/, ''), bare(engine)]
  const [, digits, unit = ''] = /^(-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?)(?: ?([kmgt])i?b\b)?/.exec(ours) ?? []
  if (digits === undefined) return (Object.hasOwn(SPELLED, ours) ? SPELLED[ours] : ours) === theirs || ours === theirs
  return (
    theirs !== '' && Number(digits.replaceAll(',', '')) * 1024 ** UNITS.indexOf(unit.toUpperCase()) === Number(theirs)
  )
}

/** A page covers the category, or the kind of setting, that most of its entries have. */
export function onlyInEngine(sections: readonly { file: string; ids: string[] }[], { entities }: Catalog): string[] {
  const published = entities.filter((entity) => !(entity.type === 'function' && entity.internal))
  const groups = new Map(
    published.map((entity) => [idOf(entity), entity.type === 'function' ? entity.category : entity.kind]),
  )
  const covered = [...new Set(sections.map(({ file }) => file))].map((page) => {
    const own = sections.filter(({ file }) => file === page).flatMap(({ ids }) => ids.map((id) => groups.get(id)))
    const size = (group: string | undefined): number => own.filter((other) => other === group).length
    return [...new Set(own)].sort((a, b) => size(b) - size(a))[0]
  })
  const seen = new Set(sections.flatMap(({ ids }) => ids))
  return [...groups].filter(([id, group]) => covered.includes(group) && !seen.has(id)).map(([id]) => id)
}
