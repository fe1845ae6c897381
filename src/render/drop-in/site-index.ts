// Finds the site's own page for a path or an entity.
import { posix } from 'node:path'
import { type Entity, idOf } from '../../catalog/schema.ts'
import { sectionOf } from '../../catalog/sections.ts'
import { groupBy } from '../../project/group.ts'
import { currentPath, type LinkIndex } from '../links/link-index.ts'
import { looseKey } from '../plan/names.ts'
import type { Target } from '../targets.ts'
import type { RegionPart } from './filling.ts'
import { type Outline, outlineOf } from './outline.ts'
import type { SitePage } from './site-pages.ts'

export interface Spot {
  page: SitePage
  anchor?: string
}

/** A page as it will be once its region is filled. */
export interface FilledPage {
  page: SitePage
  parts: RegionPart[]
  anchors: string[]
}

/** The engine documents `UInt8` with a few lines that send the reader to another entity. */
const SHORT_TEXT = 500

export class SiteIndex {
  readonly #byPath = new Map<string, SitePage>()
  readonly #byEnding: Map<string, SitePage[]>
  readonly #spots = new Map<string, Spot | undefined>()
  readonly #filled: Map<SitePage, FilledPage>
  readonly #outlines = new Map<SitePage, Outline>()
  readonly #pages: SitePage[]
  readonly #index: LinkIndex
  readonly #target: Target

  /** Where several pages have one path or entity, the first wins. */
  constructor(pages: SitePage[], filled: FilledPage[], index: LinkIndex, target: Target) {
    this.#pages = pages
    this.#index = index
    this.#target = target
    this.#filled = new Map(filled.map((region) => [region.page, region]))
    this.#byEnding = groupBy(pages, ({ file }) => endingOf(file.replace(/(?:\/index)?\.\w+$/, '')))
    const reversed = pages.toReversed()
    for (const spell of [currentPath, String])
      for (const page of reversed) for (const path of page.addresses) this.#byPath.set(spell(path).toLowerCase(), page)

    // Later spots replace earlier ones: a page of the entity's own is the best.
    for (const { page, parts } of filled.toReversed())
      for (const { entity, anchor } of parts) if (entity) this.#spots.set(idOf(entity), { page, anchor })
    const owned = reversed.flatMap((page) =>
      page.addresses.flatMap((path) => {
        const { entity } = index.locate(path, '', '', () => undefined) ?? {}
        return entity ? [{ page, entity, path: currentPath(path) }] : []
      }),
    )
    for (const { page, entity, path } of owned) {
      // A page in another folder, or named after an alias as `median` is, serves only where there is no other.
      const isOwn = path.startsWith(sectionOf(entity).path) && looseKey(posix.basename(path)) === looseKey(entity.name)
      if (isOwn || !this.#spots.has(idOf(entity))) this.#spots.set(idOf(entity), { page })
    }
  }

  /** A page that has moved again is known by the last two parts of its path, if no other page has them. */
  page(path: string): SitePage | undefined {
    const [only, other] = this.#byEnding.get(endingOf(path)) ?? []
    const named = this.#byPath.get(path.toLowerCase()) ?? this.#byPath.get(currentPath(path).toLowerCase())
    return named ?? (other ? undefined : only)
  }

  /** The anchor that a fragment means, however it spells the heading. */
  anchorOn(page: SitePage, fragment: string): string | undefined {
    const [filled, key] = [this.#filled.get(page), looseKey(fragment)]
    const anchors = filled?.anchors ?? this.#outline(page).anchors
    if (anchors.includes(fragment)) return fragment
    const entry = filled?.parts.find(({ entity }) => entity && looseKey(entity.name) === key)
    const heading = (): string | undefined =>
      this.#outline(page).headings.find(
        ({ names, anchor }) => names.map(looseKey).includes(key) && anchors.includes(anchor),
      )?.anchor
    return entry?.anchor ?? anchors.find((anchor) => looseKey(anchor) === key) ?? heading()
  }

  /** Where the site documents an entity. `from` comes first, since an entity may be on several pages. */
  spotOf(entity: Entity, from: SitePage): Spot | undefined {
    const id = idOf(entity)
    const near = this.#filled.get(from)?.parts.find((part) => part.entity && idOf(part.entity) === id)
    if (near) return { page: from, anchor: near.anchor }
    if (!this.#spots.has(id)) this.#spots.set(id, this.#writtenByHand(entity) ?? this.#ofFamily(entity))
    return this.#spots.get(id)
  }

  #writtenByHand(entity: Entity): Spot | undefined {
    const { linkedAs } = sectionOf(entity)
    const usual = this.page(this.#index.exactly(idOf(entity))?.page.origin ?? '')
    const others = this.#pages.filter(({ addresses }) => addresses.some((path) => linkedAs?.test(currentPath(path))))
    for (const page of usual ? [usual, ...others] : others) {
      const heading = this.#outline(page).headings.find(({ names }) => names.includes(entity.name))
      const anchor = heading && this.anchorOn(page, heading.anchor)
      if (anchor) return { page, anchor }
    }
    return undefined
  }

  #ofFamily({ type, kind, description, seeAlso }: Entity): Spot | undefined {
    const isShort = type === 'article' && description.length < SHORT_TEXT
    return isShort ? seeAlso.map((name) => this.#spots.get(`${kind}/${name}`)).find(Boolean) : undefined
  }

  #outline(page: SitePage): Outline {
    const outline = this.#outlines.get(page) ?? outlineOf(page.body, this.#target)
    this.#outlines.set(page, outline)
    return outline
  }
}

function endingOf(path: string): string {
  return path.toLowerCase().split('/').slice(-2).join('/')
}
