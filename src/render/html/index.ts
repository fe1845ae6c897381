// The `html` target: a whole site that needs no network and no site generator.
import type { Generated, Generation } from '../generate.ts'
import type { OutputFile } from '../output/folder.ts'
import { stampOf } from '../output/ownership.ts'
import { asset } from './assets.ts'
import { framed } from './frame.ts'
import { html } from './markup.ts'
import { prepareOnce, referenceEntries, referenceFrame, referenceView } from './reference.ts'
import { SEARCH_FILE, searchScript } from './search.ts'

export function generate({ project, config, catalog, memo }: Generation): Generated {
  const rendering = prepareOnce({ project, config, catalog, memo })
  const { site, sources, fileOf, bodyOf } = rendering
  const planned = referenceFrame(rendering, catalog.engine)
  // While the frame is the same object, each page's inputs are quick to compare.
  const frame = memo.keep('frame', [planned], () => planned)
  const pages = site.pages.map((page): OutputFile => {
    const file = fileOf(page)
    const data = memo.keep(`file ${file}`, [frame, page.title, page.description, bodyOf(page)], () =>
      Buffer.from(framed(frame, referenceView(rendering, page), { head: html`\n<!-- ${stampOf(file)} -->` })),
    )
    return { file, data, optional: page.lists !== undefined }
  })
  const search = { file: SEARCH_FILE, data: searchScript(referenceEntries(rendering)) }
  return {
    outputs: [...pages, search, asset('site.css'), asset('site.js'), ...sources.images.values()],
    pages: pages.length,
    diagnostics: [...site.diagnostics, ...sources.diagnostics],
  }
}
