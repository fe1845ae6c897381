import type { Heading } from 'mdast'
import type { BadgeKind } from '../../markdown/parse/nodes.ts'
import type { BuildConfig } from '../../project/build-config.ts'
import type { Target } from '../targets.ts'
import type { Locale } from './locale.ts'
import type { Reader } from './reader.ts'

export interface Style {
  config: BuildConfig
  target: Target
  locale: Locale
  reader: Reader
}

/** The parts of a page that need to know of the whole page, such as its anchors and its links. */
export interface PageParts {
  readonly style: Style
  anchorFor(heading: Heading | string): string
  heading(markdown: string, depth: number, anchor: string): string
  link(markdown: string, url: string, isImage?: boolean): string
  code(value: string, language: string, title?: string): string
  badge(kind: BadgeKind): string
  directive(value: string): string
}
