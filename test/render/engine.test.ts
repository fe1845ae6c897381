import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { loadCatalog } from '../../src/catalog/load.ts'
import { scanBlocks } from '../../src/markdown/scan/blocks.ts'
import { loadProject } from '../../src/project/project.ts'
import { project } from '../helpers.ts'
import { contents } from './fixture.ts'

test("the real engine's reference has all its code, no dead link, and the same bytes twice", async () => {
  const { chdoc, cwd, file } = project()
  for (const folder of ['categories', 'guides'])
    fs.cpSync(path.join(import.meta.dirname, '../../content', folder), file(`content/${folder}`), { recursive: true })
  expect(await chdoc('build')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^warning: There are no snapshots.*\n$/),
  })
  expect(await chdoc('build', '--check')).toMatchObject({ code: 0, stdout: expect.stringContaining('up to date') })

  const pages = Object.entries(contents(file('site'))).map(([name, text]) => ({ name, text, blocks: scanBlocks(text) }))
  const ends = new Set(
    pages.flatMap(({ name, text }) => [
      name,
      ...[...text.matchAll(/^ *<a id="(.*)"/gm)].map(([, id]) => `${name}#${id}`),
    ]),
  )
  const links = pages.flatMap(({ name, text }) =>
    [...text.replace(/`.*?`/g, '').matchAll(/\]\(([.#][^)]*)\)/g)].map(([, url]) =>
      url[0] === '#' ? name + url : path.join(name, '..', url),
    ),
  )
  expect(links.length).toBeGreaterThan(10_000)
  expect(links.filter((link) => !ends.has(link))).toEqual([])

  const fenced = (blocks) => blocks.filter(({ fence }) => fence).map(({ text }) => text)
  const published = new Set(pages.flatMap(({ blocks }) => fenced(blocks)))
  const { catalog } = await loadCatalog(loadProject({ cwd, env: {} }))
  const code = catalog.entities
    .filter(({ internal }) => !internal)
    .flatMap(({ description, examples }) => [
      ...fenced(scanBlocks(description)),
      ...examples.flatMap(({ query, result }) => [query, result ?? query]),
    ])
  expect(code.filter((text) => !published.has(text))).toEqual([])
})
