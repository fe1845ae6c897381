// What the server needs of a site. `reference.ts` and `hand-written/` each give one.
import type { Diagnostic } from '../project/diagnostic.ts'
import type { ArticleOptions } from '../render/html/article.ts'
import type { PageView, SiteFrame } from '../render/html/frame.ts'
import type { MenuItem } from '../render/html/menu.ts'
import type { SearchEntry } from '../render/html/search.ts'
import type { VerifyOptions } from '../verify/index.ts'

/** Which examples one run of `verify` is about. */
export type VerifyPart = Pick<VerifyOptions, 'paths' | 'only' | 'includeFrom'>

/** A page or an entity that may have examples. Their ids are its id, then `#`. */
export interface Owner {
  id: string
  /** The heading under which its examples stand. Empty where they may be anywhere on the page. */
  anchor: string
}

export interface ServedPage {
  /** Its address, from the site's root. */
  file: string
  owners: Owner[]
  /** The parts of the site whose counts of verdicts it shows. */
  tally?: MenuItem[]
  render(afterCode: ArticleOptions['afterCode']): PageView
}

/** A site as it is between two saves. */
export interface ServedSite {
  frame: SiteFrame
  /** By their addresses, in the order of the menu. */
  pages: Map<string, ServedPage>
  /** What was found wrong in reading it, and in rendering its pages so far. */
  diagnostics(): Diagnostic[]
  /** Whether a mistake belongs on this page. */
  concerns(page: ServedPage, mistake: Diagnostic): boolean
  /** The ids of the owners whose text the last save changed. */
  outdated: string[]
  /** Owners to verify in one run. Each run has a fixed cost, and a save may have to wait for the engine behind one. */
  batch: number
  partOf(owners: string[]): VerifyPart
  searchEntries(): SearchEntry[]
  /** An image that a rendered page shows. */
  imageAt(address: string): Buffer | undefined
  /** The page that a link to an unknown address means. */
  locate(address: string): string | undefined
}

export interface SiteSource {
  /** The files and folders to watch, as absolute paths. */
  inputs: string[]
  /** Whether a save of this file can change a page. */
  reads(file: string): boolean
  /** Reads the site, or reads it again after these files have changed. */
  load(changed: string[], watchToo: (files: string[]) => void): Promise<ServedSite>
}
