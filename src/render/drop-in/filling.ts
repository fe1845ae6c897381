// What the writers of the different kinds of region take and give.
import type { Entity } from '../../catalog/schema.ts'
import type { LinkIndex } from '../links/link-index.ts'
import type { PageWriter } from '../write/writer.ts'
import type { Region } from './region.ts'
import type { Subject } from './subject.ts'

export interface Filling {
  region: Region
  subject: Subject
  index: LinkIndex
  writer: PageWriter
  /** A template's text, as the next part of this region. */
  render(template: string, variables: object): string
  /** Whether the configuration's filters let it be published. */
  isSelected(entity: Entity): boolean
}

export interface RegionPart {
  /** Markdown, whose links are still open. */
  text: string
  /** The text that it replaces, whose anchors must survive. */
  replaces?: string
  /** What it documents, and the anchor at which. */
  entity?: Entity
  anchor?: string
}

export interface RegionDraft {
  /** None where the region is to stay as it is. */
  parts: RegionPart[]
  /** The names of entries that stay because the engine lacks them. */
  kept: string[]
  /** Why there are no parts. */
  reason?: string
}

export const NOTHING_TO_ADD = 'the page has all of it outside the region'
