import { expect, test } from 'vitest'
import { settingToBlame } from '../../src/engine/refused-settings.ts'

const TIMES = ['CREATE TABLE t (at DateTime) ENGINE = Memory', 'INSERT INTO t VALUES (0)']
const MUTATION = ['ALTER TABLE t DELETE WHERE x = 1']

test.each([
  ['session_timezone', { sql: 'SELECT toHour(toDateTime(0))' }, { sql: 'SELECT 1 AS updated' }],
  ['session_timezone', { sql: 'SELECT f(0)', types: ['DateTime'] }, { sql: 'SELECT f(0)', types: ['UInt8'] }],
  ['session_timezone', { sql: 'SELECT toHour(at) FROM t', before: TIMES }, { sql: 'SELECT 1 FROM u', before: TIMES }],
  ['max_threads', { sql: 'SELECT groupArray(x) FROM t' }, { sql: 'SELECT count() FROM t' }],
  ['mutations_sync', { sql: 'SELECT x FROM t', before: MUTATION }, { sql: 'SELECT x FROM u', before: MUTATION }],
  ['async_insert', { sql: 'SELECT 1 FROM t', before: TIMES }, { sql: 'SELECT 1', before: TIMES }],
  ['output_format_pretty_color', { sql: 'SELECT 1 FORMAT Pretty' }, { sql: 'SELECT 1 FORMAT CSV' }],
  ['max_execution_time', { fault: 'timeout' }, { fault: 'memory' }],
  ['max_memory_usage', { fault: 'memory' }, {}],
  ['max_result_bytes', { fault: 'output' }, {}],
])('a locked %s explains %j, and not %j', (name, explained, control) => {
  const blame = (trace) =>
    settingToBlame([{ name, wanted: '10', actual: '5' }], { sql: 'SELECT 1', before: [], types: [], ...trace })
  expect(blame(explained)?.reason).toContain(name)
  expect(blame(control)).toBeUndefined()
})

test.each(['0', '60'])('a limit that is locked at %s, which is looser than ours, explains nothing', (actual) => {
  const trace = { sql: 'SELECT 1', before: [], types: [], fault: 'timeout' }
  expect(settingToBlame([{ name: 'max_execution_time', wanted: '10', actual }], trace)).toBeUndefined()
})
