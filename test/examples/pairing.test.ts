import { expect, test } from 'vitest'
import { PAIRING_RULES, pairingOf } from '../../src/examples/find/pairing.ts'
import { scanBlocks } from '../../src/markdown/scan/blocks.ts'

const BOX = '┌─a─┐\n│ 1 │\n└───┘'
const ERROR = 'Code: 153. DB::Exception: Division by zero.'
const FAR = ['One.', 'Two.', 'Three.']
const [SHOW, CREATE] = ['SHOW CREATE t', 'CREATE TABLE t (a UInt8)']

/** For each rule: a candidate that it decides, and the change to it that makes a control with another outcome. */
const FIXTURES = {
  'holds-own-queries': [{ text: ':) SELECT 2\n2' }, { text: '2' }],
  'no-statement': [{ sql: '-- soon' }, { sql: 'SELECT 1' }],
  'own-columns': [{ sql: 'SELECT 1 AS a', text: BOX, gap: FAR }, { sql: 'SELECT 1 AS b' }],
  'another-part': [{ gap: ['**Arguments**'] }, { gap: [] }],
  'sql-in-result-fence': [{ text: 'SELECT 2', info: 'response' }, { info: 'text' }],
  'sql-labelled': [{ text: 'SELECT 2', gap: ['Result:'] }, { info: 'sql' }],
  'sql-printed': [{ sql: SHOW, text: CREATE, info: 'sql' }, { sql: 'SELECT 1' }],
  'next-query': [{ text: 'SELECT 2' }, { text: '2' }],
  'hex-dump': [{ text: '0x01, // one' }, { text: '0x01' }],
  'syntax-with-result': [{ doubtful: true, text: BOX }, { sql: 'SELECT ...' }],
  'after-syntax': [{ doubtful: true }, { doubtful: false }],
  error: [{ text: ERROR }, { gap: FAR }],
  'distant-error': [{ text: ERROR, gap: FAR }, { gap: [...FAR, 'It throws:'] }],
  acknowledgement: [{ sql: CREATE, text: 'Ok.', info: 'response' }, { info: 'text' }],
  'no-output': [{ sql: CREATE }, { sql: 'SELECT 1' }],
  'labelled-code': [{ info: 'yaml title="Output"' }, { info: 'text title="Output"' }],
  labelled: [{ gap: [...FAR, 'Result:'] }, { gap: FAR }],
  table: [{ text: BOX, gap: ['One.', 'Two.'] }, { gap: FAR }],
  'input-table': [{ text: BOX, gap: ['Consider this table:'] }, { gap: ['Here:'] }],
  diagram: [{ text: 'root\n└── leaf' }, { sql: 'EXPLAIN SELECT 1' }],
  'not-plain': [{ info: 'python' }, { info: 'text' }],
  'after-template': [{ sql: 'SELECT ... FROM t' }, { sql: "SELECT '...'" }],
  'indented-prose': [{ indented: true }, { indented: false }],
  command: [{ text: 'sudo reboot now', gap: ['Then run:'] }, { text: '4' }],
  log: [{ text: '2020.01.01 <Debug> Read', gap: ['In the log:'] }, { gap: ['Result:'] }],
  configuration: [{ text: 'max_threads: 4', gap: ['Add:'] }, { text: '4' }],
  'unlike-output': [{ text: 'sudo reboot now' }, { text: 'sudoku' }],
  'distant-numbers': [{ gap: ['One.', 'Two.'] }, { gap: [] }],
  distant: [{ text: 'words', gap: ['One.', 'Two.'] }, { gap: [] }],
  'next-block': [{}, { gap: FAR }],
  announced: [{ gap: ['The result is the size of the file:'] }, { gap: ['Put this in the file:'] }],
  numbers: [{ gap: ['Here it is:'] }, { text: 'words' }],
  unannounced: [{ gap: ['Words go on. '.repeat(10)] }, { gap: [] }],
}

function decide({ sql = 'SELECT 1', doubtful = false, gap = [], info = 'text', text = '1', indented = false }) {
  const fenced = (code, language) => scanBlocks(`\`\`\`${language}\n${code}\n\`\`\``)[0]
  const block = indented ? scanBlocks(`    ${text}`)[0] : fenced(text, info)
  return pairingOf({ query: { sql, doubtful, block: fenced(sql, 'sql') }, block, gap })
}

test.each(PAIRING_RULES)('$name', ({ name, block }) => {
  const [fixture, control] = FIXTURES[name]
  expect(decide(fixture).name).toBe(name)
  expect(decide({ ...fixture, ...control }).block).not.toBe(block)
})
