import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'

/** A folder may import only those on later lines. */
const LAYERS = [
  'cli',
  'serve init',
  'verify render',
  'authoring lint report',
  'snapshots',
  'catalog',
  'examples',
  'analysis',
  'verdict',
  'results',
  'engine',
  'sql markdown',
  'project',
]
const root = path.join(import.meta.dirname, '../src')
const files = fs.readdirSync(root, { recursive: true }).filter((file) => /\/.*\.ts$/.test(file))
const read = (file) => fs.readFileSync(path.join(root, file), 'utf8')
const importsOf = (file) =>
  [...read(file).matchAll(/'(\.\.?\/[^']+\.ts)'/g)].map(([, target]) => path.join(file, '..', target))

test('imports point one way', () => {
  const layerOf = (file) => LAYERS.findIndex((line) => line.split(' ').includes(file.split('/')[0]))
  const upward = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => target.split('/')[0] !== file.split('/')[0] && layerOf(target) <= layerOf(file))
      .map((target) => `${file} imports ${target}`),
  )
  expect([...upward, ...files.filter((file) => layerOf(file) < 0)]).toEqual([])
})

test('no files import each other in a circle, even for types', () => {
  const [circles, done] = [[], new Set()]
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' > '))
    else if (!done.has(file)) for (const target of importsOf(file)) visit(target, [...trail, file])
    done.add(file)
  }
  for (const file of files) visit(file, [])
  expect(circles).toEqual([])
})

test('no two exported types have one name', () => {
  const names = files.flatMap((file) => read(file).match(/(?<=^export (?:interface|type|class) )\w+/gm) ?? [])
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([])
})
