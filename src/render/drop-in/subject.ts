// Works out what a region documents.
import { posix } from 'node:path'
import { type Catalog, type Entity, TableEntity } from '../../catalog/schema.ts'
import { pagePath } from '../../markdown/urls.ts'
import { currentPath, type LinkIndex, type Place } from '../links/link-index.ts'
import { looseKey } from '../plan/names.ts'
import type { Page } from '../plan/page.ts'
import type { Region } from './region.ts'

/** A page of a whole build, or a part of one, whose text the region is to have. */
export interface Subject {
  template: 'category' | 'shared' | 'entity' | 'preview'
  /** The path of that page, from which the engine's relative links start. */
  origin: string
  entities: Entity[]
}

export interface Reference {
  /** The pages of a whole build at their default paths, with nothing left out. */
  pages: Page[]
  index: LinkIndex
  views: Catalog['views']
}

interface Rule {
  name: string
  /** A string says why the region is not ours. Undefined leaves it to the next rule. */
  find(region: Region, reference: Reference): Subject | string | undefined
}

const CONTENTS = 'a table of contents'
const nameOf = ({ page }: Region): string => posix.basename(pagePath(page.file))
const pathsOf = ({ page }: Region): string[] => page.addresses.map(currentPath)
const first = <T>(values: (T | undefined)[]): T | undefined => values.find((value) => value !== undefined)

/** The first rule that answers decides. */
export const SUBJECT_RULES: Rule[] = [
  {
    name: 'table-of-contents',
    find: ({ text }) => (/^\s*\|\s*Page\s*\|/i.test(text) ? CONTENTS : undefined),
  },
  {
    name: 'address',
    find: (region, { index }) => first(pathsOf(region).map((path) => subjectOf(index.page(path)))),
  },
  {
    name: 'information-schema',
    find(region, { views }) {
      if (![region.page.title, nameOf(region)].some((name) => looseKey(name) === 'informationschema')) return undefined
      const view = views?.find(({ name }) => name === region.before.headings.at(-1)?.words.toUpperCase())
      if (!view) return 'this engine has no view of INFORMATION_SCHEMA with the name of the heading above'
      const entity = { ...BLANK_TABLE, ...view }
      return { template: 'entity', origin: 'operations/system-tables/information_schema', entities: [entity] }
    },
  },
  {
    name: 'system-table',
    find(region, { index }) {
      const titled = /^system\.(\w+)$/.exec(region.page.title)?.[1]
      const name = titled ?? first(pathsOf(region).map((path) => /system-tables\/(\w+)$/.exec(path)?.[1]))
      return name && (subjectOf(index.exactly(`system-table/${name}`)) ?? `this engine has no table system.${name}`)
    },
  },
  {
    // Such as `window-functions/lag`, whose folder tells the kind and whose name tells the entity.
    name: 'entity-address',
    find(region, { index }) {
      const places = region.page.addresses.map((path) => index.locate(path, '', '', () => undefined))
      return ifPlausible(region, first(places.map(subjectOf)))
    },
  },
  {
    name: 'title-or-file-name',
    find(region, { pages }) {
      const given = [region.page.title, nameOf(region)].map(looseKey)
      const page = pages.find((candidate) => namesOf(candidate).some((name) => given.includes(looseKey(name))))
      return ifPlausible(region, subjectOf(page && { page }))
    },
  },
  {
    name: 'aggregate-function-name',
    find: (region, { index }) =>
      ifPlausible(region, subjectOf(index.exactly(`aggregate-function/${region.page.title || nameOf(region)}`))),
  },
  {
    // Its entries are then listed as lacking, and any that the engine has under another category are refreshed.
    name: 'category-that-the-engine-lacks',
    find(region) {
      const origin = pathsOf(region).find((path) => /^sql-reference\/functions\/[^/]+-functions$/.test(path))
      return origin ? { template: 'category', origin, entities: [] } : undefined
    },
  },
  { name: 'index-page', find: ({ page }) => (/(?:^|[/-])index\.\w+$/.test(page.file) ? CONTENTS : undefined) },
]

export function findSubject(region: Region, reference: Reference): Subject | string {
  for (const rule of SUBJECT_RULES) {
    const found = rule.find(region, reference)
    if (found) return found
  }
  return 'its slug, title and name match nothing that this engine documents'
}

const BLANK_TABLE = TableEntity.parse({ type: 'table', kind: 'system-table', name: 'view' })

/** What sites call a page of many entities, beside its title. */
const ALSO_CALLED: Record<string, string[]> = {
  'operations/settings/settings': ['Session settings'],
  'operations/settings/merge-tree-settings': ['MergeTree tables settings'],
  'operations/server-configuration-parameters/settings': ['Server configuration parameters', 'Global server settings'],
  'operations/settings/beta-and-experimental': ['Beta and experimental features'],
}

function namesOf({ template, title, origin, entries }: Page): string[] {
  const entity = entries[0]?.entity
  if (template === 'category' && entity?.type === 'function') {
    const phrases = ['', 's'].map((plural) => `Functions for working with ${entity.category}${plural}`)
    return [title, posix.basename(origin), `${entity.category} functions`, ...phrases]
  }
  return template === 'shared' || template === 'preview' ? [title, ...(ALSO_CALLED[origin] ?? [])] : []
}

function subjectOf(place: Place | undefined): Subject | string | undefined {
  if (!place) return undefined
  const { template, origin, entries } = place.page
  if (place.entity || template === 'entity')
    return { template: 'entity', origin, entities: place.entity ? [place.entity] : entries.map(({ entity }) => entity) }
  const isOurs = template === 'category' || template === 'shared' || template === 'preview'
  return isOurs ? { template, origin, entities: entries.map(({ entity }) => entity) } : CONTENTS
}

/** A name may be a coincidence, so a region that has text must also mention something of the subject. */
function ifPlausible({ text }: Region, subject: Subject | string | undefined): Subject | undefined {
  if (typeof subject !== 'object') return undefined
  const words = new Set(text.match(/[\w.]+(?<!\.)/g))
  const isMentioned = subject.template === 'preview' || subject.entities.some(({ name }) => words.has(name))
  return !words.size || isMentioned ? subject : undefined
}
