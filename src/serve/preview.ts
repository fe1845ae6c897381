// The state of a running `serve`: the site as of the last save, its verdicts, and the answer to each address.
import path from 'node:path'
import type { Diagnostic } from '../project/diagnostic.ts'
import { labelOf, type Project } from '../project/project.ts'
import { asset } from '../render/html/assets.ts'
import { html } from '../render/html/markup.ts'
import { hrefOf } from '../render/html/menu.ts'
import { SEARCH_FILE, searchScript } from '../render/html/search.ts'
import { FIXTURE_OR_RECORD } from '../verify/index.ts'
import { Checker, diagnosticOf, type Verifier } from './checker.ts'
import type { HttpAnswer } from './http.ts'
import { Readers } from './readers.ts'
import { type RenderedPage, renderWithGaps } from './rendered.ts'
import { examplesOn, livePage, NEXT_FAILURE, placedOn } from './show/page.ts'
import { anchorOfExample } from './show/verdict.ts'
import type { ServedPage, ServedSite } from './site.ts'

const EVENTS = '_chdoc/events'
/** How long the first page has the machine to itself, before the rest of the site is verified. */
const FIRST_PAGE_MS = 300

export class Preview {
  readonly #readers = new Readers()
  readonly #checker: Checker
  readonly #project: Project
  #site: ServedSite
  /** Why the last save could not be read. Until one can, the site stays as it was. */
  #failure: Diagnostic | undefined
  /** The files that have been saved since the site was last read. */
  #unread: string[] = []
  /** The last good rendering of each page, which stays on show while a mistake prevents a new one. */
  readonly #rendered = new Map<string, { page: ServedPage; rendered: RenderedPage }>()
  #search: Buffer | undefined

  constructor(project: Project, site: ServedSite, verify: Verifier) {
    this.#project = project
    this.#site = site
    this.#checker = new Checker(project.root, verify, (isUrgent) => {
      this.#readers.verdictsChanged(isUrgent || this.#checker.progress() === undefined)
    })
    this.#checker.follow(site, [], false)
    setTimeout(() => this.#checker.sweep(), FIRST_PAGE_MS).unref()
  }

  /** `load` gives the site as it is with some files changed. */
  async save(
    changed: string[],
    load: (files: string[]) => Promise<ServedSite>,
    isReconfigured: boolean,
  ): Promise<void> {
    this.#unread = [...new Set([...this.#unread, ...changed])]
    const saved = this.#unread.map((file) => labelOf(this.#project, file))
    try {
      this.#site = await load(this.#unread)
      this.#unread = []
      this.#failure = undefined
    } catch (error) {
      this.#failure = diagnosticOf(error)
    }
    this.#search = undefined
    const outdatesAll = isReconfigured || saved.some((file) => FIXTURE_OR_RECORD.test(file))
    this.#checker.follow(this.#site, saved, outdatesAll)
    const open = this.#readers.addresses().flatMap((address) => this.#site.pages.get(address)?.owners ?? [])
    this.#checker.hurry(open.map(({ id }) => id))
    this.#readers.saved()
    void this.#checker.sweep()
  }

  /** `address` is only ever a key of a table, and never a part of a file's path. */
  answer(address: string, query: URLSearchParams): HttpAnswer {
    const site = this.#site
    if (!address && site.frame.home) return { redirect: urlOf(site.frame.home) }
    const page = site.pages.get(address)
    if (page) return { type: '.html', body: this.#show(page) }
    if (address === EVENTS) return { stream: (send) => this.#readers.join(query.get('page') ?? '', send) }
    if (address === NEXT_FAILURE) return { redirect: this.#failureAfter(query.get('after') ?? '') }
    if (address === SEARCH_FILE) this.#search ??= searchScript(site.searchEntries())
    const assets = (['site.css', 'site.js', 'live.css', 'live.js'] as const).map(asset)
    const body =
      address === SEARCH_FILE
        ? this.#search
        : (assets.find(({ file }) => file === address)?.data ?? site.imageAt(address))
    if (body) return { type: path.extname(address).toLowerCase(), body }
    const meant = site.locate(address)
    if (meant !== undefined) return { redirect: urlOf(meant) }
    return { status: 404, type: '.html', body: this.#show(notice(address, 'No such page', MISSING)) }
  }

  #show(page: ServedPage): string {
    const [site, checker] = [this.#site, this.#checker]
    checker.hurry(page.owners.map(({ id }) => id))
    const { rendered, failure } = this.#render(page)
    const found = [...site.diagnostics(), ...checker.problems()].filter((mistake) => site.concerns(page, mistake))
    const mistakes = [this.#failure ?? [], failure ?? [], found].flat()
    const { revision } = this.#readers
    return livePage({ site, checker, page, rendered, mistakes, revision, root: this.#project.root })
  }

  #render(page: ServedPage): { rendered: RenderedPage; failure?: Diagnostic } {
    const known = this.#rendered.get(page.file)
    if (known?.page === page) return known
    try {
      const rendered = renderWithGaps(page)
      if (this.#site.pages.has(page.file)) this.#rendered.set(page.file, { page, rendered })
      return { rendered }
    } catch (error) {
      const rendered = known?.rendered ?? renderWithGaps(notice(page.file, 'This page cannot be shown', MISTAKEN))
      return { rendered, failure: diagnosticOf(error) }
    }
  }

  /** After the last page comes the first again. */
  #failureAfter(file: string): string {
    const pages = [...this.#site.pages.values()]
    const start = pages.findIndex((page) => page.file === file) + 1
    const page = [...pages.slice(start), ...pages.slice(0, start)].find((each) =>
      examplesOn(each, this.#checker).some(({ failed }) => failed),
    )
    if (!page) return '/'
    const first = placedOn(page, this.#render(page).rendered, this.#checker).find(({ example }) => example.failed)
    return urlOf(page.file) + (first ? `#${anchorOfExample(first.example)}` : '')
  }
}

const MISSING = 'It is not among the pages that are being served. Try the search, or the menu.'
const MISTAKEN = 'Mend the error below and save, and the page will appear here.'

function urlOf(file: string): string {
  return hrefOf('', file).slice(1)
}

function notice(file: string, title: string, text: string): ServedPage {
  const article = { sections: [html`<p>${text}</p>`], outline: [] }
  return { file, owners: [], render: () => ({ file, title, description: '', article }) }
}
