// The cues in a page's words. Each rule has a fixture that it takes, and a control that no rule takes.
import { expect, test } from 'vitest'
import { POINTERS, SETTING_PHRASES, settingsIn } from '../../src/examples/context.ts'
import { DIALECT_MARKS, dialectOf } from '../../src/examples/find/dialect.ts'

const UNMARKED = { sql: 'SELECT 1', info: 'sql', gap: [], prose: [], tab: '', heading: '', result: '' }
const DIALECTS = {
  'fence-title': [{ info: 'sql title="MySQL"' }, { info: 'sql title="Reading from MySQL tables"' }],
  comment: [{ sql: '-- Postgres\nSELECT 1' }, { sql: '-- Faster than Postgres\nSELECT 1' }],
  tab: [{ tab: 'BigQuery' }, { tab: 'Cloud' }],
  label: [{ gap: ['_Snowflake_', 'With a lateral join:'] }, { gap: ['Unlike in Snowflake, we write:'] }],
  heading: [{ heading: 'In MySQL' }, { heading: 'In MySQL', gap: ['Now in ClickHouse:'] }],
  'said-of-all': [{ prose: ['All steps are written in Spark.'] }, { prose: ['The files are written by Spark.'] }],
  'psql-output': [{ result: '1\n(1 row)' }, { result: '1\n1 row in set.' }],
  'mysql-output': [{ result: '1 row in set (0.00 sec)' }, { result: '1 row in set. Elapsed: 0.1 sec.' }],
  jinja: [{ sql: "SELECT * FROM {{ ref('a') }}" }, { sql: 'SELECT {a:UInt8}' }],
}

test.each(Object.keys(DIALECT_MARKS))('dialect: %s', (rule) => {
  const [fixture, control] = DIALECTS[rule]
  expect(DIALECT_MARKS[rule]({ ...UNMARKED, ...fixture })).toBeDefined()
  expect(dialectOf({ ...UNMARKED, ...control })).toBeUndefined()
})

const PHRASES = {
  assignment: ['Use `max_depth = 3`.', '3', 'Compare max_depth with 3.'],
  'set-to': ["Set `max_depth` to `'a'`.", "'a'", 'Set `max_depth` to any depth.'],
  enable: ['Enable [max_depth](#a) first.', '1', 'Enable depth first.'],
  enabled: ['Once `max_depth` is enabled, it works.', '1', 'Once `max_depth` is known, it works.'],
  disable: ['Turn off the `max_depth` setting.', '0', 'Turn off the light.'],
  disabled: ['With `max_depth` disabled:', '0', 'With `max_depth` unset:'],
}

test.each(Object.keys(SETTING_PHRASES))('setting: %s', (rule) => {
  const [fixture, value, control] = PHRASES[rule]
  expect(fixture.match(SETTING_PHRASES[rule].pattern)).not.toBeNull()
  expect([settingsIn(fixture), settingsIn(control)]).toEqual([[['max_depth', value]], []])
})

const SILENT = { prose: '', code: '', showsInput: false, createsTables: false }
const POINTED = {
  'named-in-prose': [{ prose: 'Make the events table first.' }, { prose: 'Such events are rare.' }],
  'named-in-shell': [{ code: 'load --into events' }, { code: 'load --into prevents' }],
  'shown-as-input': [{ showsInput: true }, {}],
  'about-a-data-set': [{ prose: 'Back to our ferry dataset.' }, { prose: 'Back to the dataset.', createsTables: true }],
  'linked-data-set': [{ prose: 'Load the [data set](a.md).' }, { prose: 'Read the [guide](a.md).' }],
}

test.each(Object.keys(POINTERS))('pointer: %s', (rule) => {
  const [fixture, control] = POINTED[rule]
  expect(POINTERS[rule]('events', { ...SILENT, ...fixture })).toBe(true)
  expect(Object.values(POINTERS).some((points) => points('events', { ...SILENT, ...control }))).toBe(false)
})
