// One run of lint on the real engine serves every case here.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { lint } from '../../src/lint/index.ts'

const sql = (text) => `\`\`\`sql\n${text}\n\`\`\`\n`
const KILNS = 'CREATE TABLE kilns (id UInt32, heat Float32) ENGINE = MergeTree ORDER BY id;\n'
const returning = (type, query, setup = '') =>
  `---\nreplace: [examples]\n---\n## Returned value\n\nIt. Type: \`${type}\`.\n\n## Examples\n\n### One\n\n${setup}${sql(query)}\n\`\`\`response\n1\n\`\`\`\n`

/** A page, and its one finding as `line rule message`. */
const FAULTY = [
  [sql("SELECT 'é'\nFROM kilns\nWHERE a b c"), /^4 sql-syntax This statement does not parse at "b c"/],
  [sql('CREATE TABLE t (\n  a UInt8\n  b UInt8\n) ENGINE = Log'), /^4 sql-syntax .*missing comma/],
  [sql('SELECT 1;\n\nSELECT (1 + 2;'), /^4 sql-syntax .*no partner/],
  [sql("SELECT 'open"), /sql-syntax .*string is not closed/],
  [sql('SELECT 1 FROM t WHERE'), /sql-syntax .*at its end/],
  [sql('ALTER TABLE t MOVE PARTITION 1 TO u'), /sql-syntax .*Expected DISK or VOLUME or TABLE/],
  [
    `${sql('INSERT INTO table VALUES (1);\nSELECT 1')}\n\`\`\`response\n1\n\`\`\`\n`,
    /sql-syntax .*"table" is a keyword/,
  ],
  [sql('SELCET id FROM kilns'), /sql-syntax/],
  [sql('CREATE TABEL t (a UInt8) ENGINE = Log'), /sql-syntax/],
  [sql("INSERT INTO t VALUES\n(1, 'a')(2, 'b'),\n(3 'c' 4)"), /^4 sql-syntax/],
  [sql('-- count the errors\nSELECT count( FROM t'), /sql-syntax/],
  [`# Moving rows out of MySQL\n\n${sql('CREATE TABLE t (a UInt8) ENGINE = MergeTree ORDR BY a')}`, /sql-syntax/],
  [sql('SELECT 1,\n  lowerr(s) FROM far.away'), /^3 sql-invalid There is no function "lowerr". Did you mean "lower"/],
  [sql("SELECT uniqExactt(a) FROM url('http://127.0.0.1:1/a.csv')"), /sql-invalid .*"uniqExactt"/],
  [sql('SELECT TOSTRING(1)'), /sql-invalid .*Did you mean "toString"/],
  [sql('SELECT glaze_pot(1)'), /sql-invalid There is no function "glaze_pot"/],
  [`## UDFs\n\nText.\n\n## Pots\n\n${sql('SELECT glaze_pot(1)')}`, /sql-invalid .*"glaze_pot"/],
  [sql("INSERT INTO t VALUES (toDatee('2020-01-01'))"), /sql-invalid .*"toDatee"/],
  [sql('SELECT * FROM numbrs(3)'), /sql-invalid There is no table function "numbrs"/],
  [sql('SELECT upper(a, b) FROM far.away'), /sql-invalid upper does not take 2 arguments/],
  [sql('SELECT quantile(0.5)(a, b, c) FROM t'), /sql-invalid quantile does not take 3 arguments/],
  [sql('SET max_blok_size = 1'), /sql-invalid .*Did you mean "max_block_size"/],
  [sql("SELECT * FROM s3('http://127.0.0.1:1/a') SETTINGS max_threads = 1, glaze = 2"), /sql-invalid .*"glaze"/],
  [sql('CREATE TABLE t (a UInt8) ENGINE = MergeTree ORDER BY a SETTINGS index_granularty = 1'), /"index_granularity"/],
  [sql('CREATE TABLE t (a UInt8, PROJECTION p (SELECT a ORDER BY a)) ENGINE = MergeTre ORDER BY a'), /"MergeTre"/],
  [sql('CREATE USER u SETTINGS max_thread = 1 MAX 2'), /sql-invalid .*"max_thread"/],
  [sql('CREATE TABLE t ON CLUSTER c (a Nulable(String)) ENGINE = Log'), /sql-invalid There is no type "Nulable"/],
  [sql('ALTER TABLE t ADD COLUMN a Array(Strng)'), /sql-invalid .*Did you mean "String"/],
  [sql('SELECT a::UInt9 FROM t'), /sql-invalid There is no type "UInt9"/],
  [sql('CREATE TABLE t (a UInt8) ENGINE = MergeTre ORDER BY a'), /sql-invalid There is no engine "MergeTre"/],
  [sql('SELECT 1 FORMAT JSONEachRows'), /sql-invalid There is no format "JSONEachRows"/],
  [`${sql(KILNS)}\n# Later\n\n${sql('SELECT haet FROM kilns')}`, /^9 sql-invalid .*"haet". Did you mean "heat"/],
  [sql(`${KILNS}INSERT INTO kilns (id, owner) VALUES (1, 2)`), /sql-invalid There is no column "owner"/],
  [sql(`${KILNS}ALTER TABLE kilns DELETE WHERE owner = 1`), /sql-invalid There is no column "owner"/],
  [sql('CREATE TABLE t (id UInt8) ENGINE = MergeTree ORDER BY fired'), /sql-invalid There is no column "fired"/],
  [sql('SELECT nam FROM system.tables'), /sql-invalid .*Did you mean "name"/],
  [sql('SELECT numbr, (SELECT sum(number) FROM numbers(1e14)) FROM numbers(1e14)'), /sql-invalid .*"numbr"/],
  [`Text.\n\n${sql('--8<-- "parts/bad.sql"')}`, /^4 sql-invalid In the included parts\/bad.sql/],
  ['## mutations_sync\n\nDefault value: `1`.', /^3 stated-default The default of mutations_sync is 0, not 1/],
]

const SOUND = [
  sql('SELECT BLAKE3(a), uniqThetaState(a), sumIfOrNull(a, b), COUNT(*), DATE_ADD(DAY, 1, d), untuple(t) FROM t'),
  sql('SELECT arrayMap((x, y) -> x, a, b), plus(*), {ids:Array(UInt8)}, * APPLY quantile(0.5) FROM t FORMAT csv'),
  sql('CREATE FUNCTION glaze AS (x) -> x;\nSELECT glaze(1)'),
  sql('WITH (x -> x) AS glaze SELECT glaze(1)'),
  `With a UDF:\n\n${sql('SELECT glaze_pot(1)')}`,
  sql('SELECT my_function(1);\nSET setting_name = 1'),
  sql("SET profile = 'a', param_b = 1, custom_c = 2"),
  sql("CREATE TABLE t (a UInt8) ENGINE = Kafka SETTINGS kafka_broker_list = '127.0.0.1:1'"),
  sql('CREATE TABLE t (a UInt8) ENGINE = SharedMergeTree ORDER BY a'),
  sql(`CREATE TABLE t (a int CODEC(Delta, ZSTD(1)), n Nested(b String), q AggregateFunction(quantiles(0.5), UInt8),
    INDEX i a TYPE bloom_filter(0.1)) ENGINE = MergeTree ORDER BY a SETTINGS disk = disk(type = local, path = 'a')`),
  sql('CREATE DICTIONARY d (a UInt64) PRIMARY KEY a SOURCE(CLICKHOUSE(TABLE t)) LAYOUT(FLAT()) LIFETIME(0)'),
  sql("INSERT INTO t FORMAT CSV\n1,'(a\n"),
  sql("INSERT INTO t VALUES (1, {'a': 1}), (DEFAULT, {})"),
  sql('SELECT toDate(day)'),
  sql(`CREATE TABLE t (a UInt8, PROJECTION p (SELECT a ORDER BY a)) ENGINE = MergeTree ORDER BY a
    SETTINGS index_granularity = 1`),
  sql(`${KILNS}SELECT id FROM kilns WHERE id IN fired_kilns`),
  sql(`${KILNS}ALTER TABLE kilns ADD COLUMN owner String;\nSELECT owner, _part, heat AS h, h + 1 FROM kilns`),
  `${sql(KILNS)}\n# Other kilns\n\n${sql('SELECT owner FROM kilns')}`,
  `${sql(KILNS)}\n<!-- chdoc: skip -->\n${sql('ALTER TABLE kilns ADD COLUMN owner String')}\n${sql('SELECT owner FROM kilns')}`,
  sql('INSERT INTO t WITH 1 AS values,\n  2 AS b\nSELECT values, b'),
  `---\nchdoc: { skip: true }\n---\n${sql('SELECT (')}\n${sql('SELCT 1')}`,
  '## mutations_sync\n\nDefault value: `0`.',
]

/** An entity's file, and the message of each claim that it gets wrong. */
const ENTITIES = [
  [
    'hex',
    returning('UInt8', 'SELECT length(hex(1))'),
    [/^returned-type .*UInt8, but its call in example "One" returns String/],
  ],
  ['unhex', returning('String', "SELECT length(unhex(toLowCardinality(toNullable('41'))))"), []],
  ['empty', returning('String', `${KILNS}SELECT empty([id]) FROM kilns`), [/^returned-type .*returns UInt8/]],
  ['notEmpty', returning('String', "SELECT notEmpty('')", '<!-- chdoc: skip -->\n'), []],
  ['cbrt', `## Syntax\n\n${sql('cbrt(x[, x2])')}`, [/^argument-count .*allows 2 arguments/]],
  ['exp', `## Syntax\n\n${sql('exp(x[)')}`, [/^unbalanced-syntax .*The \[ in/]],
  ['lower', '---\naliases: [LOWER, upper, hush]\n---', [/^unknown-alias .*"hush"/, /^unknown-alias .*function\/upper/]],
  ['cos', "---\nintroduced_in: '99.1'\n---", [/^impossible-version .*99\.1/]],
  // The engine's own syntax line for it is unbalanced, which is no fault of this file.
  ['avg2', 'More text.', []],
]

let findings = []
beforeAll(async () => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'test-'))
  const files = [
    ...FAULTY.map(([text], index) => [`docs/faulty-${index}.md`, text]),
    ...SOUND.map((text, index) => [`docs/sound-${index}.md`, text]),
    ...ENTITIES.map(([name, text]) => [`content/function/${name}.md`, text]),
    ['parts/bad.sql', 'SELECT 1,\n  lowerr(1)'],
  ]
  for (const [name, text] of files) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true })
    fs.writeFileSync(path.join(cwd, name), text)
  }
  const report = await lint({ cwd, env: {}, paths: ['docs', 'content'] }).finally(() =>
    fs.rmSync(cwd, { recursive: true }),
  )
  expect(report.diagnostics).toEqual([])
  findings = report.findings
}, 60_000)

const inFile = (name) => findings.filter(({ file }) => file === name)
const shown = ({ line, rule, message }) => `${line} ${rule} ${message}`

test.each(FAULTY.map((row, index) => [...row, index]))('finds the fault in %j', (_, expected, index) => {
  expect(inFile(`docs/faulty-${index}.md`).map(shown)).toEqual([expect.stringMatching(expected)])
})

test.each(SOUND.map((text, index) => [text, index]))('finds nothing in %j', (_, index) => {
  expect(inFile(`docs/sound-${index}.md`).map(shown)).toEqual([])
})

test.each(ENTITIES)('checks the claims of the file for %s', (name, _, expected) => {
  const claims = findings.filter(
    ({ id, rule }) => id === `function/${name}` && !/^(?:missing|untyped|argument-mis)/.test(rule),
  )
  expect(claims.map(({ rule, message }) => `${rule} ${message}`)).toEqual(
    expected.map((text) => expect.stringMatching(text)),
  )
  for (const claim of claims) expect(claim).toMatchObject({ severity: 'error', file: `content/function/${name}.md` })
})
