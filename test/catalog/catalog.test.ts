import fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { parseArguments } from '../../src/catalog/fields.ts'
import { formatSettingsAmong } from '../../src/catalog/format-settings.ts'
import { loadCatalog } from '../../src/catalog/load.ts'
import { LOG_TABLES } from '../../src/catalog/log-names.ts'
import { catalogFromRows, type LoadedCatalog } from '../../src/catalog/read.ts'
import { compareEntities } from '../../src/catalog/schema.ts'
import { openEngine } from '../../src/engine/open.ts'
import { loadProject } from '../../src/project/project.ts'
import { fuzz } from '../verifying.ts'

let loaded: LoadedCatalog
const entity = (id) => loaded.catalog.entities.find(({ kind, name }) => `${kind}/${name}` === id)
beforeAll(async () => {
  loaded = await loadCatalog(loadProject({ env: {} }))
})

test('every row of the engine is valid', () => {
  expect(loaded.diagnostics).toEqual([])
  expect(
    loaded.catalog.entities
      .filter(({ internal }) => !internal)
      .flatMap(({ examples }) => examples)
      .filter(({ number }) => number),
  ).toHaveLength(2144)
})

test('functions, settings and tables have their fields', () => {
  expect(entity('function/substring')).toMatchObject({
    category: 'String',
    aliases: expect.arrayContaining(['substr']),
    introducedIn: expect.stringMatching(/^\d/),
    arguments: [{ name: 's', types: expect.arrayContaining(['String']) }, { name: 'offset' }, { name: 'length' }],
    returnedValue: { types: ['String'] },
  })
  expect(entity('function/substr')).toBeUndefined()
  expect(entity('setting/max_threads')).toMatchObject({ default: 'auto', tier: 'Production', obsolete: false })
  expect(entity('setting/format_csv_delimiter').isFormat).toBe(true)
  expect(entity('setting/async_insert').history[0]).toMatchObject({ previous: '0', value: '1' })
  expect(loaded.catalog.entities.some(({ kind, name }) => kind === 'server-setting' && name.includes('.'))).toBe(true)
  expect(entity('system-table/one').columns).toMatchObject([{ name: 'dummy', type: 'UInt8' }])
})

test("the defaults are ClickHouse's, and what chdb adds is gone", () => {
  expect(loaded.catalog.embedded).toBe(true)
  expect(entity('mergetree-setting/old_parts_lifetime').default).toBe('480')
  expect(entity('function/chdb')).toBeUndefined()
})

test('every log table is there, with its columns in order and their comments', () => {
  expect(LOG_TABLES.filter((name) => !entity(`system-table/${name}`)?.columns.length)).toEqual([])
  expect(entity('system-table/query_log').description).toMatch(/executed queries/)
  expect(entity('system-table/part_log').columns[0]).toMatchObject({
    name: 'hostname',
    description: expect.stringMatching(/\w/),
  })
  expect(loaded.catalog.entities).toEqual(loaded.catalog.entities.toSorted(compareEntities))
  const { catalog } = catalogFromRows('1', { tables: [{ name: 'query_log' }, { name: 'query_log_0' }] })
  expect(catalog.entities.map(({ name }) => name)).toEqual(['query_log'])
})

test('the views of INFORMATION_SCHEMA are there once', () => {
  expect(loaded.catalog.views.filter(({ name }) => /^columns$/i.test(name))).toMatchObject([
    { name: 'COLUMNS', columns: expect.arrayContaining([{ name: 'table_name', type: 'String', description: '' }]) },
  ])
})

test('format settings are told by their place as well as their name', () => {
  const names = ['date_time_input_format', 'schema_inference_hints', 'exact_rows_before_limit', 'max_threads']
  expect(names.map((name) => entity(`setting/${name}`).isFormat)).toEqual([true, true, true, false])
  expect(formatSettingsAmong(['format_csv_delimiter', 'max_threads', 'readonly']).has('readonly')).toBe(false)
})

test('a function that calls itself internal is', () => {
  const ids = ['aggregate-function/nothingNull', 'function/financialInternalRateOfReturn', 'function/toColumnTypeName']
  expect(ids.map((id) => entity(id).internal)).toEqual([true, false, false])
})

test("the parser's functions give their results under every name", async () => {
  const own = loaded.catalog.entities.filter(({ origin }) => origin === 'parser')
  expect(own.map(({ name }) => name)).toEqual(['date_add', 'date_sub', 'grouping', 'untuple'])
  const calls = own.flatMap(({ name, aliases, examples: [{ query, result }] }) =>
    [name, ...aliases].map((spelling) => ({ query: query.replace(name, spelling), result })),
  )
  const engine = await openEngine(loadProject({ env: {} }))
  const rows = await Promise.all(calls.map(({ query }) => engine.query(query))).finally(() => engine.close())
  expect(rows.map(([row]) => String(Object.values(row)))).toEqual(calls.map(({ result }) => result))
})

test('a bad row is named with its field, a new column is tolerated, and the rest go on', () => {
  const { catalog, diagnostics } = catalogFromRows('1', {
    functions: [
      { name: 'good', brand_new: 1 },
      { name: 'bad', is_aggregate: 'perhaps' },
    ],
  })
  expect(catalog.entities.map(({ name }) => name)).toEqual(['good'])
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/"bad".*is_aggregate/) }])
})

test('arguments come apart again, also where those without types run together', () => {
  const argument = fc.record({
    name: fc.constantFrom('x', 'unit', 'arr1, ...'),
    types: fc.subarray(['String', 'Array(T)']),
    description: fc.constantFrom('Text.', 'A range, 1 - 5.', 'One of `a` or `b`.'),
  })
  fc.assert(
    fc.property(fc.array(argument, { maxLength: 4 }), (items) => {
      const printed = items.map(
        ({ name, types, description }) =>
          `- \`${name}\` — ${description} ${types.map((type) => `[\`${type}\`](/t)`).join(' or ')}${types.length ? '\n' : ''}`,
      )
      expect(parseArguments(printed.join(''), 'f(x, unit)')).toEqual(items)
    }),
    fuzz(),
  )
})
