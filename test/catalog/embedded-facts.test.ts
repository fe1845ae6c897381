import { beforeAll, expect, test } from 'vitest'
import {
  ADDED,
  asOfficialBuild,
  CHANGED_DEFAULTS,
  EMBEDDED_VERSION,
  isLeftOutOfEmbedded,
  isPinnedEmbedded,
  SERVER_TABLES,
} from '../../src/catalog/embedded-facts.ts'
import { readCatalog } from '../../src/catalog/read.ts'
import { type Catalog, idOf } from '../../src/catalog/schema.ts'
import { openEngine } from '../../src/engine/open.ts'
import { loadProject } from '../../src/project/project.ts'
import { project } from '../helpers.ts'
import { setting } from './fixture.ts'

let raw: Catalog
beforeAll(async () => {
  const engine = await openEngine(loadProject({ env: {} }))
  raw = (await readCatalog(engine, ['columns', 'settings_changes']).finally(() => engine.close())).catalog
})

const defaultsIn = ({ entities }) =>
  Object.fromEntries(
    entities.flatMap((entity) => (CHANGED_DEFAULTS[idOf(entity)] ? [[idOf(entity), entity.default]] : [])),
  )
const column = (index) => Object.fromEntries(Object.entries(CHANGED_DEFAULTS).map(([id, pair]) => [id, pair[index]]))

test('the facts are those of the installed engine; after an upgrade, see "Upgrading" in docs/architecture.md', () => {
  expect(raw.engine).toBe(EMBEDDED_VERSION)
  expect(defaultsIn(raw)).toEqual(column(0))
  expect(defaultsIn(asOfficialBuild(raw))).toEqual(column(1))
  expect(raw.entities.flatMap(({ name, aliases }) => [name, ...aliases]).filter(isLeftOutOfEmbedded)).toEqual([])
  expect(raw.entities.map(idOf)).toEqual(expect.arrayContaining(ADDED))
  expect(asOfficialBuild(raw).entities.filter((entity) => /chdb/i.test(entity.description + entity.source))).toEqual([])
  expect(raw.entities.filter(({ type, name }) => type === 'table' && SERVER_TABLES.includes(name))).toEqual([])
})

test.each([
  ['BLAKE3', true],
  ['uniqThetaStateIf', true],
  ['capnproto', true],
  ['RabbitMQ', true],
  ['blake3', false],
  ['stemIf', false],
  ['uniqThetaSketch', false],
  ['detectProgrammingLanguage', false],
])('%s is left out: %s', (name, expected) => {
  expect(isLeftOutOfEmbedded(name)).toBe(expected)
})

test('the facts apply to no other engine or version', () => {
  expect(isPinnedEmbedded('embedded', EMBEDDED_VERSION)).toBe(true)
  expect(isPinnedEmbedded('http://localhost:8123', EMBEDDED_VERSION)).toBe(false)
  expect(isPinnedEmbedded('embedded', '26.5.1.1')).toBe(false)
})

test.each([
  ['an older export of the embedded engine', {}, '1', '0'],
  ["an export of a user's engine", { embedded: false }, '1', '1'],
  ['an older export of another version', { engine: '27.1.1.1' }, '1', '1'],
  ['an older export with a default of its own', {}, '2', '2'],
])('%s', async (_, fields, stored, read) => {
  const entities = [setting('mutations_sync', { default: stored })]
  const { chdoc } = project({
    'old.json': JSON.stringify({ format: 1, engine: EMBEDDED_VERSION, entities, ...fields }),
  })
  expect(JSON.parse((await chdoc('export', '--engine', 'old.json')).stdout).entities[0].default).toBe(read)
})

test("an older export keeps chdb's own entities, and diff does not take them for ClickHouse's", async () => {
  const catalog = (...entities) => JSON.stringify({ format: 1, engine: EMBEDDED_VERSION, entities })
  const table = (name) => ({ type: 'table', kind: 'system-table', name })
  const { chdoc } = project({
    'old.json': catalog(setting('chdb_client_name'), setting('mutations_sync', { default: '1' }), table('one')),
    'new.json': catalog(
      setting('mutations_sync', { default: '0' }),
      ...['one', 'transactions', 'zookeeper'].map(table),
    ),
  })
  expect((await chdoc('export', '--engine', 'old.json')).stdout).toContain('chdb_client_name')
  expect((await chdoc('diff', 'old.json', 'new.json')).stdout).toContain('No changes.')
})
