import type { Entity } from '../../catalog/schema.ts'
import type { Document } from './documents.ts'

/** A page as planned, before it is rendered. Templates see it as `page`. */
export interface Page {
  /** From the output folder, without an extension. */
  path: string
  /** Its path without `build.paths`, by which the engine's text links to it. */
  origin: string
  template: string
  /** The title, the label in the navigation and the description are plain text. */
  title: string
  label: string
  description: string
  /** The entities that it documents. */
  entries: Entry[]
  /** The guide that it is, or its introduction. */
  document?: Document
  /** Lists of links, on a page that only leads to others. Such a page gives way to a hand-written one. */
  lists?: LinkList[]
  /** Its place among the pages of its navigation group, from 1. */
  position?: number
}

export interface Entry {
  entity: Entity
  /** Empty where the entity has the page to itself. */
  anchor: string
}

export interface LinkList {
  title: string
  rows: { name: string; href: string; text?: string; aliasOf?: string; entity?: Entity; anchor?: string }[]
}

/** A group of the navigation. */
export interface NavigationGroup {
  title: string
  overview?: Page
  /** All of its pages but the overview. */
  pages: Page[]
  /** Sub-groups, which hold some or all of `pages`. */
  families?: Family[]
}

export interface Family {
  title: string
  pages: Page[]
}

/** What the navigation shows under a group's title: its families, then the pages that are in none. */
export function itemsOf({ pages, families = [] }: NavigationGroup): (Page | Family)[] {
  const grouped = new Set(families.flatMap((family) => family.pages))
  return [...families, ...pages.filter((page) => !grouped.has(page))]
}

export function pagesOf({ overview, pages }: NavigationGroup): Page[] {
  return overview ? [overview, ...pages] : pages
}
