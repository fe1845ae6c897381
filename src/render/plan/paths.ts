// The patterns of `build.paths`, which say where each kind of page goes.
import type { Entity } from '../../catalog/schema.ts'
import { SECTIONS, type Section, sectionOf } from '../../catalog/sections.ts'
import type { BuildConfig } from '../../project/build-config.ts'
import { ChdocError, didYouMean } from '../../project/diagnostic.ts'

const GAP = /\{(\w*)\}/g
/** The pages that belong to no section, with the layout whose gaps their patterns take. */
const OTHER_PAGES = { guide: 'each', names: 'single', preview: 'single' } as const
const GAPS = { each: ['name', 'lower'], category: ['name', 'lower'], shared: ['prefix'], single: [] as string[] }

export function defaultPattern({ layout, path }: Section): string {
  return layout === 'shared' ? path : `${path}/{name}`
}

export function patternOf(config: BuildConfig, key: string, otherwise: string): string {
  return config.paths[key]?.replace(/^\/|\/$/g, '') ?? otherwise
}

/** `name` is already safe in a path. */
export function pathFrom(pattern: string, name: string): string {
  return pattern.replace(GAP, (_, gap) => (gap === 'lower' ? name.toLowerCase() : name))
}

/** The overview of a section's pages is the index of the folder above their names. */
export function overviewPath(pattern: string): string {
  return pattern.replace(/[^/]*\{.*/, 'index')
}

/** The page that lists the parts of a split one: its pattern without the prefix. */
export function unsplitPath(pattern: string): string {
  return pattern.replace(/[/_-]?\{prefix\}/g, '').replace(/^[/_-]+/, '')
}

/** Depends on nothing but the name and the configuration, so that no new setting moves an old one. */
export function prefixOf(name: string, { prefixes }: BuildConfig): string | undefined {
  if (!prefixes.length) return /[^_.]+/.exec(name)?.[0].toLowerCase()
  const matching = prefixes.filter((prefix) => name.startsWith(prefix))
  return matching.sort((a, b) => b.length - a.length)[0]?.replace(/[_.]+$/, '')
}

export function checkPaths({ paths }: BuildConfig, entities: Entity[]): void {
  const layouts = new Map<string, keyof typeof GAPS>(Object.entries(OTHER_PAGES))
  for (const { id, layout } of [...SECTIONS, ...entities.map(sectionOf)]) layouts.set(id, layout)
  for (const [key, pattern] of Object.entries(paths)) {
    const refuse = (message: string): ChdocError => new ChdocError(`build.paths.${key}: ${message}`)
    const layout = layouts.get(key)
    const kinds = [...layouts.keys()]
    if (!layout) throw refuse(`no kind of page has this name.${didYouMean(key, kinds) || ` Use ${kinds.join(', ')}.`}`)
    const [allowed, used] = [GAPS[layout], [...pattern.matchAll(GAP)].map(([, gap = '']) => gap)]
    const stray = used.find((gap) => !allowed.includes(gap))
    const advice = allowed.length ? `Use {${allowed.join('} or {')}}.` : 'Remove it: this is one page.'
    if (stray !== undefined) throw refuse(`{${stray}} means nothing here. ${advice}`)
    if (allowed.includes('name') && !used.length)
      throw refuse(
        `these are many pages, so the pattern needs their name, as in "${pattern.replace(/\/$/, '')}/{name}".`,
      )
  }
}
