import { expect, test } from 'vitest'
import { HOLDS } from '../../src/verify/judge/holds.ts'
import { example, site, sql } from '../verifying.ts'

const BOX = 'Input table:\n\n```text\n┌─n─┐\n│ 1 │\n└───┘\n```\n\n'
const plain = (text) => `${sql('SELECT 1')}\`\`\`text\n${text}\n\`\`\`\n`
const nullable = example('SELECT toTypeName(CAST(toNullable(1) AS Int8))', 'String')
const EMPTY = 'CREATE TABLE t (n UInt8) ENGINE = Memory'

/** For each rule: a page that `--update` must leave, the reason that it gives, and a control that it must mend. */
const PAGES = {
  'read-only': [example('SELECT 1', '{{#include two.txt}}'), /includes held.two.txt/, example('SELECT 1', '2')],
  lacking: [
    sql(EMPTY) + example('SELECT count() AS n FROM t', '┌─m─┐\n│ 0 │\n└───┘'),
    /not whole/,
    sql(`${EMPTY}; INSERT INTO t VALUES (1)`) + example('SELECT count() AS n FROM t', '┌─m─┐\n│ 1 │\n└───┘'),
  ],
  'guessed-table': [BOX + example('SELECT n FROM t', '2'), /from a box/, BOX + example('SELECT 1', '2')],
  'failed-set': [
    sql('SET no_such_setting = 1') + example('SELECT 1', '2'),
    /SET before it failed/,
    sql('SET max_block_size = 1') + example('SELECT 1', '2'),
  ],
  'other-readers': [`Enable \`cast_keep_nullable\`.\n\n${nullable}`, /which of the settings/, nullable],
  'rows-vanish': [
    sql(`${EMPTY}; INSERT INTO t VALUES (1)`) + example('SELECT n FROM t WHERE n > 1', '2'),
    /rows would be lost/,
    example('SELECT 1 WHERE 0', '2'),
  ],
  'maybe-no-result': [plain('restart the server'), /other than its result/, plain('2')],
  'racing-rows': [
    sql(`${EMPTY}; INSERT INTO t VALUES (1); INSERT INTO t VALUES (2)`) + example('SELECT n FROM t', '2\n1'),
    /number of threads/,
    sql(`${EMPTY}; INSERT INTO t VALUES (1), (2)`) + example('SELECT n FROM t', '2\n1'),
  ],
  'as-a-terminal-shows': [example("SELECT 'a\\0b'", 'ab'), /terminal shows/, example("SELECT 'a\\0b'", 'ac')],
  'wrapped-by-hand': [
    example("SELECT '[1, 2]' AS s", '┌─s──┐\n│ [1,\n 2] │\n└────┘'),
    /wrapped by hand/,
    example("SELECT '[1,\\n2]' AS s", '┌─s──────┐\n│ [1, 2] │\n└────────┘'),
  ],
  volatile: [
    example('SELECT rand(), number FROM numbers(2)', '7\t5'),
    /clock, chance/,
    example('SELECT rand(), number FROM numbers(1)', '7\t5'),
  ],
}

test('--update leaves a result that it is not sure of, and says why', async () => {
  const rules = Object.keys(HOLDS)
  const files = rules.flatMap((rule) => [
    [`held/${rule}.md`, PAGES[rule][0]],
    [`control/${rule}.md`, PAGES[rule][2]],
  ])
  const { verify, read } = site({ ...Object.fromEntries(files), 'held/two.txt': '2\n' })
  const { examples } = await verify('.', '--update')
  for (const rule of rules) {
    const [held, reason, control] = PAGES[rule]
    const { advice, updatable } = examples.find(({ file }) => file === `held/${rule}.md`)
    expect([rule, read(`held/${rule}.md`), updatable]).toEqual([rule, held, false])
    expect(advice).toMatch(reason)
    expect(read(`control/${rule}.md`), rule).not.toBe(control)
  }
})

test.each([
  ['a tab', "SELECT 'a\\tb' AS s", ...Array(2).fill('┌─s─────┐\n│ a   b │\n└───────┘')],
  ['an array wrapped by hand', 'SELECT [1, 2] AS s', ...Array(2).fill('┌─s──┐\n│ [1,\n 2] │\n└────┘')],
  ['a name cut short', 'SELECT 1 AS abcdefgh', '┌─ab⋯xy─┐\n│     1 │\n└───────┘', '┌─ab⋯gh─┐\n│     1 │\n└───────┘'],
  [
    'rows in their boxes',
    'SELECT arrayJoin([1, 2]) AS n',
    ...Array(2).fill('┌─n─┐\n│ 2 │\n└───┘\n┌─n─┐\n│ 1 │\n└───┘'),
  ],
  ['the lines of a text', "SELECT '\\nab \\ncd\\n' AS s", '┌─s──┐\n│ xy │\n└────┘', '┌─s──┐\n│ ab↴│\n│↳cd │\n└────┘'],
  [
    'a value of generated rows',
    "CREATE TABLE g ENGINE = Memory AS SELECT * FROM generateRandom('n UInt8', 1) LIMIT 9; SELECT sum(n) FROM g",
    '0',
    '0',
  ],
  ["a date that would become today's", `SELECT toDate(${Math.floor(Date.now() / 864e5)})`, '2001-01-01', '2001-01-01'],
  ['a sum over many threads', 'SELECT sum(number / 3) FROM numbers_mt(4)', '3', '3'],
  [
    'the order of rows from several parts',
    `${EMPTY}; INSERT INTO t VALUES (1); INSERT INTO t VALUES (2); SELECT n, n * 2 FROM t`,
    '2\t5\n1\t2',
    '2\t4\n1\t2',
  ],
  ['one indentation in a tree', "SELECT arrayJoin(['a', ' b', '  c'])", 'a\n    b', 'a\n b\n  c'],
])('--update keeps %s', async (_, query, recorded, written) => {
  const { verify, read } = site({ 'a.md': example(query, recorded) })
  await verify('a.md', '--update')
  await verify('a.md', '--update')
  expect(read('a.md')).toBe(example(query, written))
})
