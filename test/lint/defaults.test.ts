import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lint } from '../../src/lint/index.ts'
import { isSameValue, valueIn } from '../../src/lint/values.ts'
import { authored, setting } from '../catalog/fixture.ts'

const SETTINGS = [
  setting('max_width', { default: '262144', aliases: ['max_breadth'], history: [{ version: '8.1', previous: '7' }] }),
  setting('use_glaze', { default: '0' }),
  setting('use_glaze', { kind: 'server-setting', default: '2' }),
  setting('wait_ms', { default: '60000' }),
  setting('glaze_mode', { default: 'matt' }),
  setting('max_kilns', { default: "'auto(8)'" }),
  setting('limit', { default: '0' }),
]
const messages = async (files, entities = SETTINGS) => {
  const { cwd, env } = authored(files, entities)
  const { findings } = await lint({ cwd, env, paths: Object.keys(files) })
  return findings.map(({ line, message }) => `${line} ${message}`)
}

test.each([
  ['## max_width\n\nText.\nDefault value: `7`.', '4 The default of max_width is 262144, not 7. It changed in 8.1.'],
  ['## `max_breadth` {#b}\n\n**Default:** 255 KiB', 'max_breadth is 262144, not 255 KiB'],
  ['## max\\_width\n\nA limit. The default is 8,192.', 'not 8,192'],
  ['## use_glaze\n\n- Default value: `true` (on)', 'not true'],
  ['## use_glaze\n\n<SettingsInfoBlock type="Bool" default_value="1" />', 'not 1'],
  ['## use_glaze\n\n| Type | Default value |\n|---|---|\n| Bool | 1 |', '5 The default'],
  ['## wait_ms\n\nЗначение по умолчанию: 5 seconds.', 'not 5 seconds'],
  ["## glaze_mode\n\n默认值：`'gloss'`。", "not 'gloss'"],
  ['## wait_ms\n\n## limit\n\nDefault: 5', 'limit is 0'],
])('finds the wrong default in %j', async (page, expected) => {
  expect(await messages({ 'a.md': page })).toEqual([expect.stringContaining(expected)])
})

test.each([
  ...[
    '256 KiB',
    '`256` KiB.',
    '262,144',
    '262 KB',
    '262144 bytes (256 KiB)',
    '256 * 1024',
    'the number of cores',
    '1 or 2',
  ].map((value) => `## max_width\n\nDefault value: ${value}`),
  '## use_glaze\n\nDefault value: `false`.\n\nCloud default value: `1`.',
  '## use_glaze\n\nDefault value: 2',
  '## use_glaze\n\n| Version | Default value |\n|---|---|\n| 8.1 | 1 |',
  '## use_glaze\n\n- `depth` — Of the glaze. Default value: 5.',
  '## use_glaze\n\n### Another thing\n\nDefault value: 5.',
  '## use_glaze\n\n<!-- chdoc: skip ours differs -->\nDefault value: 5.\n\n```sql\nSELECT 1\n```',
  '---\nchdoc: { skip: true }\n---\n## use_glaze\n\nDefault value: 5.',
  '## wait_ms\n\nDefault value: 1 minute.',
  "## glaze_mode\n\nDefault value: `'MATT'`.",
  '## max_kilns\n\nDefault value: 16.',
  '## limit\n\nDefault: 5',
])('finds nothing in %j', async (page) => {
  expect(await messages({ 'a.md': page })).toEqual([])
})

test("a setting's own text is its section: a warning in the engine's, and an error in content/", async () => {
  const entities = [setting('max_width', { description: 'Default value: 5.', source: 'Settings.cpp' })]
  const { cwd, env } = authored({ 'content/setting/max_width.md': 'Default value: 6.' }, entities)
  expect((await lint({ cwd, env })).findings).toMatchObject([
    { rule: 'stated-default', severity: 'error', file: 'content/setting/max_width.md', line: 1 },
    { rule: 'stated-default', severity: 'warning', file: 'Settings.cpp' },
  ])
})

test('a whole number is read back from any grouping of its digits, and differs from the next', () => {
  const check = (number, separator) => {
    const stated = valueIn(`${number.toLocaleString('en-US').replaceAll(',', separator)}.`)
    expect([number, number + 1].map((actual) => isSameValue(stated, { default: `${actual}` }))).toEqual([true, false])
  }
  fc.assert(fc.property(fc.integer(), fc.constantFrom('', ',', '_', ' '), check), { seed: 1 })
})
