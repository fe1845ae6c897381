// Finds the page and anchor that a link means.
import { posix } from 'node:path'
import { PREVIEW_PAGE, SECTIONS } from '../../catalog/sections.ts'
import { pagePath } from '../../markdown/urls.ts'
import { looseKey } from '../plan/names.ts'
import type { Entry, Page } from '../plan/page.ts'

export interface Place extends Partial<Entry> {
  page: Page
}

/** The paths of ClickHouse's sites, old and new, that differ from ours. A family of types is on one member's page. */
const MOVED: [RegExp, string][] = [
  [/^reference\/formats/, 'interfaces/formats'],
  [/^reference\/(?=engines)/, ''],
  [/^reference\/(?=data-types|statements|operators|syntax)/, 'sql-reference/'],
  [/settings\/(?:settings-formats|format-settings)$/, 'settings/formats'],
  [/^reference\/settings\/session-settings$/, 'operations/settings/settings'],
  [/^reference\/settings\/server-settings.*/, 'operations/server-configuration-parameters/settings'],
  [/^(?:reference\/settings\/)?beta-and-experimental-features$/, PREVIEW_PAGE],
  [/^reference\/(?=settings|system-tables)/, 'operations/'],
  [/^reference\/functions\/regular-functions/, 'sql-reference/functions'],
  [/^reference\/functions\/(?=(?:aggregate|table|window)-functions)/, 'sql-reference/'],
  [/\/(?:ym|embedded)-dict-functions$/, '/embedded-dictionary-functions'],
  [/data-types\/int-uint$/, 'data-types/Int32'],
  [/data-types\/float$/, 'data-types/Float64'],
  [/data-types\/geo$/, 'data-types/Point'],
  [/data-types\/(?:special-data-types\/)?interval$/, 'data-types/IntervalDay'],
  [/data-types\/boolean$/, 'data-types/Bool'],
  [/data-types\/newjson$/, 'data-types/JSON'],
]

/** Our path for a path of ClickHouse's site. */
export function currentPath(path: string): string {
  return MOVED.reduce((moved, [old, current]) => moved.replace(old, current), path)
}

const TYPE_FAMILIES: [RegExp, string][] = [
  [/^(?:const )?(?:\(U\)|U)?Int(?:eger)?(?:\*|\d+\/|$)/, 'Int32'],
  [/^(?:const )?Float(?:\*|\d+\/|$)/, 'Float64'],
]

export class LinkIndex {
  readonly #pages = new Map<string, Page>()
  readonly #exact = new Map<string, Place>()
  readonly #loose = new Map<string, Place>()
  readonly #kinds = new Set<string>()

  constructor(pages: Page[]) {
    const places = pages.flatMap((page) => page.entries.map((entry) => ({ page, ...entry })))
    const add = (name: string, place: Place & Entry): void => {
      const [exact, loose] = [`${place.entity.kind}/${name}`, `${place.entity.kind}/${looseKey(name)}`]
      if (!this.#exact.has(exact)) this.#exact.set(exact, place)
      if (!this.#loose.has(loose)) this.#loose.set(loose, place)
      this.#kinds.add(place.entity.kind)
    }
    // The parts of a split page share their origin with its overview, which comes first and wins.
    for (const key of ['origin', 'path'] as const)
      for (const page of pages.toReversed()) this.#pages.set(pagePath(page[key]).toLowerCase(), page)
    for (const place of places) add(place.entity.name, place)
    for (const place of places) for (const alias of place.entity.aliases) add(alias, place)
  }

  /** The entities called `name` or `kind/name` or, where there are none, those with that alias. */
  named(reference: string): Place[] {
    const ids = [reference, ...[...this.#kinds].map((kind) => `${kind}/${reference}`)]
    const places = ids.flatMap((id) => this.#exact.get(id) ?? [])
    const own = places.filter(({ entity }) => entity?.name === reference)
    return own.length ? own : places
  }

  page(path: string): Place | undefined {
    const page = this.#pages.get(path.toLowerCase())
    return page && { page }
  }

  exactly(id: string): Place | undefined {
    return this.#exact.get(id)
  }

  references(withKinds: boolean): string[] {
    return [...this.#exact.keys()].map((id) => (withKinds ? id : id.slice(id.indexOf('/') + 1)))
  }

  #entity(kind: string, name: string): Place | undefined {
    return this.#exact.get(`${kind}/${name}`) ?? this.#loose.get(`${kind}/${looseKey(name)}`)
  }

  type(type: string): Place | undefined {
    const family = TYPE_FAMILIES.find(([pattern]) => pattern.test(type))?.[1]
    return this.#entity('data-type', family ?? /^(?:const )?(?:\(U\))?(\w*)/.exec(type)?.[1] ?? '')
  }

  /** What a link to ClickHouse's site means. `anchorOn` finds a fragment among a page's headings. `own` is the page of a link that is only a fragment. */
  locate(link: string, fragment: string, text: string, anchorOn: AnchorFinder, own?: Page): Place | undefined {
    const path = currentPath(link)
    const kinds = SECTIONS.filter(({ linkedAs }) => linkedAs?.test(path)).map(({ kind }) => kind)
    const find = (name: string): Place | undefined => kinds.map((kind) => this.#entity(kind, name)).find(Boolean)
    const page = own ?? this.#pages.get(link.toLowerCase()) ?? this.#pages.get(path.toLowerCase())
    const found = find(posix.basename(path))
    // A type's aliases are MySQL's names, which a path never means: `data-types/set` is no page of `UInt64`.
    const isAlias =
      found?.entity?.kind === 'data-type' && looseKey(found.entity.name) !== looseKey(posix.basename(path))
    const byPath = isAlias ? undefined : found
    const place = page && byPath?.page !== page ? { page } : byPath
    // `[UInt8](int-uint)` names one type of the family that the path leads to.
    const member = place?.entity?.kind === 'data-type' && posix.basename(path) !== posix.basename(link)
    if (!fragment) return (member && this.#exact.get(`data-type/${text}`)) || (place ?? find(text))

    const named = find(fragment)
    const anchor = place && anchorOn(place.page, fragment)
    if (anchor) return named?.page === place.page && named.anchor ? named : { page: place.page, anchor }
    // Old anchors have a prefix, as in `#settings-max_threads`.
    return named ?? (place?.entity && place) ?? find(fragment.replace(/^.*-/, '')) ?? find(text)
  }
}

export type AnchorFinder = (page: Page, fragment: string) => string | undefined
