import path from 'node:path'
import { Liquid, LiquidError, type Template } from 'liquidjs'
import { type Entity, idOf } from '../../catalog/schema.ts'
import { ChdocError, type Diagnostic, didYouMean, messageOf } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../../project/files.ts'
import { groupBy } from '../../project/group.ts'
import { PACKAGE_ROOT } from '../../project/package.ts'
import { labelOf, type Project } from '../../project/project.ts'
import { walk } from '../../project/walk.ts'
import { looseKey } from '../plan/names.ts'
import type { Page } from '../plan/page.ts'
import { FILTERS } from './filters.ts'
import { Memo } from './memo.ts'
import type { Style } from './style.ts'
import { type IsolatedEntry, PageWriter } from './writer.ts'

/** A page's body, whose links are still open. */
export interface Draft {
  text: string
  /** Its anchors, between spaces. */
  outline: string
  /** Its anchors by their `looseKey`. */
  anchors: Map<string, string[]>
}

export type Templates = Record<string, { file: string; source: string }>

/** The package's templates by name, each replaced by the project's file of that name. */
export function loadTemplates(project: Project, diagnostics: Diagnostic[]): Templates {
  const [own = [], users = []] = [PACKAGE_ROOT, project.root].map((root) => {
    const folder = path.join(root, 'templates')
    return walk(folder, /\.liquid$/).map((found) => {
      const [name, file] = [
        path.relative(folder, found).replaceAll(path.sep, '/').slice(0, -7),
        labelOf(project, found),
      ]
      return [name, { file, source: withUnixLineEnds(readText(found, file).text) }] as const
    })
  })
  const names = own.map(([name]) => name)
  for (const [name, { file }] of users) {
    if (names.includes(name) || users.some(([, { source }]) => source.includes(name))) continue
    diagnostics.push({ severity: 'warning', file, message: `No page uses this template.${didYouMean(name, names)}` })
  }
  return Object.fromEntries([...own, ...users])
}

export interface Renderer {
  page(page: Page): Draft
  /** One template's text, as a part of the page that `writer` writes. `place` names that page in an error. */
  part(template: string, variables: object, writer: PageWriter, place: string): string
}

export function createRenderer(templates: Templates, style: Style, engine: string): Renderer {
  const liquid = new Liquid({
    templates: Object.fromEntries(Object.entries(templates).map(([name, { source }]) => [name, source])),
    cache: true,
    strictFilters: true,
    strictVariables: true,
    lenientIf: true,
    jsTruthy: true,
    // A line that holds only a tag leaves no blank line.
    trimTagRight: true,
    greedy: false,
    relativeReference: false,
  })
  let writer: PageWriter
  for (const [name, filter] of Object.entries(FILTERS))
    liquid.registerFilter(name, (value, ...options) => filter(writer, (value ?? '') as never, ...(options as never[])))
  const parsed = new Map<string, Template[]>()
  const site = { ...style.config, engine }
  const t = asMarkdown(style.locale.labels, new PageWriter({ entries: [] }, style))
  const render = (name: string, variables: object): string => {
    const template = parsed.get(name) ?? liquid.parseFileSync(name)
    parsed.set(name, template)
    return liquid.renderSync(template, {}, { globals: { ...variables, site, t } }).trim()
  }

  const entries = new Memo()
  liquid.registerFilter('entry', (entity: Entity, depth: number) => {
    const anchors = writer.anchors.length
    const write = (): IsolatedEntry => writer.isolated(() => render(entity.type, { entity, depth }))
    const entry = entries.keep(idOf(entity), [entity, depth, writer.components], write)
    // An entry with headings is not remembered, since their anchors depend on the rest of the page.
    if (writer.anchors.length > anchors) entries.forget(idOf(entity))
    return entry.text && `${writer.place(entry)}\n\n`
  })

  const part: Renderer['part'] = (template, variables, pageWriter, place) => {
    writer = pageWriter
    try {
      return render(template, variables)
    } catch (error) {
      throw explain(error, templates, place)
    }
  }
  return {
    part,
    page(page) {
      const text = part(page.template, { page }, new PageWriter(page, style), page.path)
      return { text, outline: writer.anchors.join(' '), anchors: groupBy(writer.anchors, looseKey) }
    },
  }
}

function asMarkdown(labels: Record<string, string>, writer: PageWriter): Record<string, string> {
  const escaped = (value: string): string => writer.cell([{ type: 'text', value }])
  return Object.fromEntries(Object.entries(labels).map(([key, label]) => [key, label.replace(/\S(?:.*\S)?/g, escaped)]))
}

function explain(error: unknown, templates: Templates, page: string): unknown {
  if (!LiquidError.is(error)) return error
  if (error.originalError instanceof ChdocError) return error.originalError
  const reason = messageOf(error)
    .replace(/, (?:file|line):.*/s, '')
    .replace(/^ENOENT: Failed to lookup (".*?").*/, 'there is no template $1 in templates/')
  const [, filter] = /^undefined filter: (\w+)/.exec(reason) ?? []
  const advice = filter ? didYouMean(filter, Object.keys(FILTERS)) : ''
  const { file } = Object.values(templates).find(({ source }) => source === error.token.input) ?? {}
  const place = { file, line: error.token.getPosition()[0] }
  return new ChdocError(`Cannot render ${page}: ${reason}.${advice}`, place)
}
