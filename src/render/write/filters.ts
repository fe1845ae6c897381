// The Liquid filters. They are all that a template needs to know of the target.
import { slug } from 'github-slugger'
import type { ListItem, PhrasingContent, RootContent } from 'mdast'
import type { Argument, Entity, SettingEntity, TableEntity } from '../../catalog/schema.ts'
import type { Document } from '../plan/documents.ts'
import type { Entry, Page } from '../plan/page.ts'
import { fill } from './locale.ts'
import { flatten, textNode, withoutEmptySections } from './reshape.ts'
import { badgesOf, literalOf, xmlOf } from './settings.ts'
import { summaryOf } from './summary.ts'
import { codeSpan } from './syntax.ts'
import type { PageWriter } from './writer.ts'

type Filter = (writer: PageWriter, value: never, ...options: never[]) => unknown

type Field = Argument | TableEntity['columns'][number]

const read = (writer: PageWriter, markdown: unknown): RootContent[] => writer.style.reader.read(String(markdown))
const typesOf = (field: Field): string[] => ('types' in field ? field.types : [field.type])
const text = (writer: PageWriter, value: unknown): string => writer.cell([textNode(value)])
const code = (writer: PageWriter, value: unknown, place?: 'cell'): string =>
  codeSpan(String(value), writer.style.target.syntax, place === 'cell')

export const FILTERS: Record<string, Filter> = {
  text,
  code,
  markdown: (writer, value: string, depth: number = 2) =>
    writer.blocks(withoutEmptySections(read(writer, value)), depth),
  document: (writer, document: Document) => writer.blocks(writer.style.reader.readDocument(document), 2),
  /** A page's description as its first paragraph. Empty on a site that prints it under the title. */
  lead: (writer, page: Page) => (writer.style.target.showsDescription ? '' : text(writer, page.description)),
  summary: (writer, value: string) => writer.cell(summaryOf(read(writer, value))),
  cell: (writer, value: string) => writer.cell(flatten(read(writer, value)) ?? summaryOf(read(writer, value))),
  codes: (writer, values: string[]) => values.map((value) => code(writer, value)).join(', '),
  caption: (writer, value: string) =>
    writer.phrase([{ type: 'emphasis', children: flatten(read(writer, value)) ?? [textNode(value)] }]),
  fence: (writer, value: string, language: string = '', title?: string) =>
    writer.code(String(value), language, writer.style.target.showsCodeTitles ? title : ''),
  /** What stands for a code block's title on a site that shows none. */
  code_label: (writer, label: string) =>
    writer.style.target.showsCodeTitles ? '' : `${label}${writer.style.locale.labels.colon?.trim()}\n\n`,
  directive: (writer, value: string) => writer.directive(String(value)),
  link: (writer, markdown: string, url: string) => writer.link(markdown, String(url)),
  label: (writer, key: string, ...values: [string, string][]) =>
    text(writer, fill(writer.style.locale.labels[key], Object.fromEntries(values))),

  heading: (writer, markdown: string, depth: number, anchor: string = slug(markdown)) =>
    writer.heading(markdown, depth, writer.anchorFor(String(anchor))),

  entry_heading: (writer, { entity, anchor }: Entry, depth: number) =>
    writer.heading(text(writer, entity.name), depth, anchor),

  types: (writer, field: Field, place?: 'cell') =>
    typesOf(field)
      .map((type) => writer.link(code(writer, type, place), `chdoc-type:${type}`))
      .join(', '),

  /** Code does not wrap, so long names and types would push a table's descriptions off the page. */
  fit_table(writer, fields: Field[]) {
    const widest = (texts: string[]): number => Math.max(0, ...texts.map(({ length }) => length))
    const [names, types] = [widest(fields.map(({ name }) => name)), widest(fields.flatMap(typesOf))]
    return types > 0 && names + types <= 44 && fields.every(({ description }) => flatten(read(writer, description)))
  },

  /** Whether each field's description is one paragraph, so that their list needs no blank lines. */
  fit_lines: (writer, fields: Field[]) =>
    fields.every(({ description }) =>
      read(writer, description).every(({ type }, index) => type === 'paragraph' && !index),
    ),

  /** A setting's badges, a paragraph each. Empty on a site that has none. */
  badges: (writer, setting: SettingEntity) =>
    writer.style.target.badge
      ? badgesOf(setting)
          .map((kind) => `${writer.badge(kind)}\n\n`)
          .join('')
      : '',

  /** A list item that starts with `lead`, which is Markdown. */
  item(writer, value: string, lead: string) {
    const nodes = read(writer, value)
    const [first] = nodes
    const words = first?.type === 'paragraph' ? first.children : []
    const start: PhrasingContent = { type: 'html', value: lead && words.length ? `${lead} — ` : lead }
    const children = [{ type: 'paragraph', children: [start, ...words] }, ...nodes.slice(words.length ? 1 : 0)]
    return writer.blocks([{ type: 'list', children: [{ type: 'listItem', children } as ListItem] }], 2)
  },

  /** A name becomes a link, to the entity's own kind where that has it. Anything else is Markdown. */
  related: (writer, item: string, { kind }: Entity) =>
    /^[\w./-]+$/.test(item)
      ? writer.link(code(writer, item), `chdoc-near:${kind}/${item}`)
      : writer.phrase(flatten(read(writer, item)) ?? [textNode(item)]),

  literal: (_, value: string) => literalOf(String(value)),
  xml: (_, setting: SettingEntity) => xmlOf(setting),
}
