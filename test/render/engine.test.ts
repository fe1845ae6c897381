import fs from 'node:fs'
import path from 'node:path'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import { expect, test } from 'vitest'
import { readReference } from '../../src/snapshots/reference.ts'
import { project } from '../helpers.ts'
import { contents } from './fixture.ts'

// The oracles share no code with the scanner that the build reads with: remark finds the engine's code, and a pattern
// finds ours, which has one form. Inline syntax would only cost remark time.
const INLINE = [
  'attention',
  'autolink',
  'characterEscape',
  'characterReference',
  'codeText',
  'labelEnd',
  'labelStartLink',
]
const remark = unified()
  .use(remarkParse)
  .data('micromarkExtensions', [{ disable: { null: [...INLINE, 'htmlText'] } }])

/** A fence that is never closed does not count: the build ends it at the next heading, and remark does not. */
function fencedIn(markdown) {
  const isFenced = ({ position }) =>
    /^```.*\n.*```\s*$/s.test(markdown.slice(position.start.offset, position.end.offset))
  const within = (node) =>
    node.type === 'code' && isFenced(node) ? [node.value] : (node.children ?? []).flatMap(within)
  return markdown.includes('```') ? within(remark.parse(markdown)) : []
}

function publishedIn(page) {
  return [...page.matchAll(/^([ >*\d.-]*)(`{3,}).*\n([\s\S]*?)^[ >]*\2$/gm)].map(([, margin, , code]) =>
    code.replace(new RegExp(`^[ >]{0,${margin.length}}`, 'gm'), '').trim(),
  )
}

test("the real engine's reference has all its code, no dead link, and the same bytes twice", async () => {
  const { chdoc, cwd, file } = project()
  for (const folder of ['categories', 'guides'])
    fs.cpSync(path.join(import.meta.dirname, '../../content', folder), file(`content/${folder}`), { recursive: true })
  expect(await chdoc('build')).toMatchObject({ code: 0, stderr: '' })
  expect(await chdoc('build', '--check')).toMatchObject({ code: 0, stdout: expect.stringContaining('up to date') })

  const pages = Object.entries(contents(file('site'))).map(([name, text]) => ({ name, text }))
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

  const published = new Set(pages.flatMap(({ text }) => publishedIn(text)))
  const { catalog } = await readReference({ cwd, env: {} })
  const code = catalog.entities
    .filter(({ internal }) => !internal)
    .flatMap(({ description, examples }) => [
      ...fencedIn(description),
      ...examples.flatMap(({ query, result, status }) => [query, (status !== 'failing' && result) || query]),
    ])
  expect(code.length).toBeGreaterThan(5000)
  expect(code.filter((text) => !published.has(text.trim()))).toEqual([])
})
