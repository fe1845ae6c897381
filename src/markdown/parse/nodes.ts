// What site dialects add to Markdown, as mdast nodes that belong to no one site.
import type { Node, Parent, PhrasingContent, RootContent } from 'mdast'

export type CalloutKind = 'note' | 'tip' | 'info' | 'warning' | 'danger' | 'details'

/** An admonition, or a `details` block that the reader unfolds. */
export interface Callout extends Parent {
  type: 'callout'
  kind: CalloutKind
  title: PhrasingContent[]
  children: RootContent[]
}

export type BadgeKind =
  'beta' | 'experimental' | 'deprecated' | 'obsolete' | 'preview' | 'cloudOnly' | 'notInCloud' | 'paidPlan'

export interface Badge extends Node {
  type: 'badge'
  kind: BadgeKind
}

/** A `chdoc:` comment. `value` is what follows the colon. */
export interface Directive extends Node {
  type: 'directive'
  value: string
}

declare module 'mdast' {
  interface BlockContentMap {
    callout: Callout
    badge: Badge
    directive: Directive
  }
  interface RootContentMap {
    callout: Callout
    badge: Badge
    directive: Directive
  }
  interface HeadingData {
    /** From `{#id}`. */
    id?: string
  }
}

/** Every dialect's names for admonitions, in lower case. */
export const CALLOUTS: ReadonlyMap<string, CalloutKind> = new Map(
  Object.entries({
    note: ['note', 'callout', 'abstract', 'example', 'question', 'quote', 'secondary'],
    tip: ['tip', 'hint', 'check', 'success'],
    info: ['info', 'important'],
    warning: ['warning', 'caution', 'attention'],
    danger: ['danger', 'error', 'failure', 'bug'],
    details: ['details', 'accordion', 'expandable'],
  }).flatMap(([kind, names]) => names.map((name) => [name, kind as CalloutKind])),
)

/** The components of ClickHouse's site that only show a label. */
export const BADGES: ReadonlyMap<string, BadgeKind> = new Map([
  ['BetaBadge', 'beta'],
  ['ExperimentalBadge', 'experimental'],
  ['DeprecatedBadge', 'deprecated'],
  ['PrivatePreviewBadge', 'preview'],
  ['CloudOnlyBadge', 'cloudOnly'],
  ['CloudNotSupportedBadge', 'notInCloud'],
  ['ScalePlanFeatureBadge', 'paidPlan'],
  ['EnterprisePlanFeatureBadge', 'paidPlan'],
])

/** The text of an imported snippet is not in the engine. Where the reference has the same elsewhere, this leads there. */
export function snippetFor(component: string): string {
  return component.endsWith('FormatSettings') ? 'See the [format settings](/operations/settings/formats).' : ''
}

export function attributeOf(tag: string, name: string): string | undefined {
  const [, double, single] = new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`).exec(tag) ?? []
  return double ?? single
}
