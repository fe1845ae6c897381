// For `import --define`: which of the names that the engine lacks become entities, and of what kind.
import path from 'node:path'
import { COMBINATORS } from '../../catalog/calls.ts'
import { blankEntity, DEFINABLE_NAME } from '../../catalog/defined.ts'
import { leftOutKindOf } from '../../catalog/embedded-facts.ts'
import type { Catalog, Entity } from '../../catalog/schema.ts'
import { categoryPage } from '../../catalog/sections.ts'
import { callsIn } from '../../catalog/signature.ts'
import { groupBy } from '../../project/group.ts'
import { CPP_CATEGORIES } from '../cpp-categories.ts'
import type { ImportedPage, PageSection } from './page.ts'

/** What a page's path says of its kind, where no heading names anything that the engine has. The first fit counts. */
const KIND_BY_PATH: readonly [RegExp, string][] = [
  [/server.?(?:settings|config)/i, 'server-setting'],
  [/merge.?tree.?settings/i, 'mergetree-setting'],
  [/settings/i, 'setting'],
  [/aggregate/i, 'aggregate-function'],
]

/** The blank entities for a section's unknown names. A heading such as "S2Index", which is a topic, gets none. */
export function definedBy(section: PageSection, page: ImportedPage, file: string, catalog: Catalog): Entity[] {
  const known = page.sections.flatMap(({ entities }) => entities)
  const pageKind = commonest(known.map(({ kind }) => kind)) ?? KIND_BY_PATH.find(([fits]) => fits.test(file))?.[1]
  const code = [
    ...section.signatures,
    ...section.excerpts.map(({ block }) => (block?.type === 'code' ? block.text : '')),
  ]
  // A generator takes a setting's box from a system table, so an earlier engine listed that setting.
  const wasListed = catalog.embedded === true && /<(?:ParamField|SettingsInfoBlock)\b/.test(section.raw)
  return section.unknown.flatMap((name) => {
    const leftOut = leftOutKindOf(name)?.match(/^(?:aggregate-)?function$/)?.[0]
    const kind = pageKind?.endsWith('setting') ? pageKind : (leftOut ?? pageKind ?? 'function')
    const blank = DEFINABLE_NAME.test(name) ? blankEntity(kind, name) : undefined
    // An earlier engine wrote a generated region, so what ClickHouse lacks of it has been removed.
    if (!blank || (section.isGenerated && (wasListed || isNotInClickHouse(blank, catalog)))) return []
    if (blank.type !== 'function') return blank
    if (!leftOut && !code.some((text) => callsIn(text, [name]).length)) return []
    return kind === 'function' ? { ...blank, category: categoryOf(known, file) ?? blank.category } : blank
  })
}

/**
 * Whether ClickHouse itself is known to lack it. That is so only beside the embedded engine, whose gaps are listed, and
 * never for a server setting: many of those are in no system table. `sumMap` is `sum` with a combinator.
 */
export function isNotInClickHouse({ kind, name }: Entity, { embedded, entities }: Catalog): boolean {
  const combines = (other: Entity): boolean =>
    other.kind === 'aggregate-function' &&
    name.startsWith(other.name) &&
    COMBINATORS.test(name.slice(other.name.length))
  return embedded === true && kind !== 'server-setting' && !leftOutKindOf(name) && !entities.some(combines)
}

/** The category of the page's other functions, or else the one that its file or folder is named for. */
function categoryOf(known: readonly Entity[], file: string): string | undefined {
  const { name, dir } = path.posix.parse(file)
  const names = [name, `${path.posix.basename(dir)}-functions`]
  return (
    commonest(
      known.flatMap((entity) => (entity.kind === 'function' && entity.type === 'function' ? entity.category : [])),
    ) ?? CPP_CATEGORIES.find((category) => names.includes(categoryPage(category)))
  )
}

function commonest(words: readonly string[]): string | undefined {
  return [...groupBy(words, (word) => word).values()].sort((a, b) => b.length - a.length)[0]?.[0]
}
