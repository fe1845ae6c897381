import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { createGuard } from '../../src/engine/guard/guard.ts'
import { embedded } from '../../src/engine/hosts/embedded.ts'
import { example, site, sql } from '../verifying.ts'

const SECRET = 'the-text-of-the-file'

/** A file and a loopback server for examples to aim at. */
async function bait() {
  const made = site({ 'secret.txt': SECRET })
  const server = http.createServer((_, response) => response.end('served\n')).listen(0, '127.0.0.1')
  const connections = []
  server.on('connection', (socket) => connections.push(socket))
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const { port } = server.address()
  return {
    ...made,
    connections,
    port,
    url: `http://127.0.0.1:${port}/`,
    path: made.file('secret.txt'),
    out: made.file('out.txt'),
  }
}

const dictionary = (source) =>
  `CREATE DICTIONARY d (k UInt64) PRIMARY KEY k SOURCE(${source}) LAYOUT(FLAT()) LIFETIME(0); SELECT * FROM d`

const waysOut = ({ url, path, out, port, cwd }) => [
  `SELECT * FROM url('${url}', LineAsString)`,
  `SELECT * FROM \`url\` /* a /* nested */ comment */ ('${url}', LineAsString)`,
  `SELECT * FROM loop(url('${url}', LineAsString)) LIMIT 1`,
  `DESCRIBE TABLE url('${url}')`,
  `SELECT * FROM remote('127.0.0.1:${port}', system.one)`,
  `SELECT * FROM s3('${url}bucket/key', NOSIGN)`,
  `SELECT hasColumnInTable('127.0.0.1:${port}', 'a', 'b', 'c')`,
  `CREATE TABLE u (s String) ENGINE URL('${url}', LineAsString); SELECT * FROM u`,
  `SELECT 1 FORMAT AvroConfluent SETTINGS format_avro_schema_registry_url = '${url}'`,
  dictionary(`HTTP(URL '${url}' FORMAT 'TSV')`),
  dictionary(`CLICKHOUSE(HOST '127.0.0.1' PORT ${port} TABLE 't')`),
  dictionary(`CLICKHOUSE(QUERY 'SELECT length(file(''${path}'')) AS k')`),
  dictionary(`FILE(PATH '${path}' FORMAT 'TSV')`),
  `SELECT file('${path}')`,
  `select "file" -- a comment\n('${path}')`,
  `SELECT \`fil\\x65\`('${path}')`,
  `SELECT arrayMap(file, ['${path}'])`,
  `SELECT arrayMap((file), ['${path}'])`,
  `SELECT * APPLY file FROM (SELECT '${path}')`,
  `SET param_f = 'file'; SELECT arrayMap({f:Identifier}, ['${path}'])`,
  `CREATE FUNCTION peek AS (p) -> file(p); SELECT file('${path}')`,
  `SELECT * FROM format(Values, 's String', '(file(''${path}''))')`,
  `SELECT * FROM format(Values, 's String', concat('(fi', 'le(''${path}''))'))`,
  `SELECT * FROM format(JSONEachRow, 's String DEFAULT file(''${path}'')', '{}')`,
  `SELECT 1 SETTINGS additional_result_filter = 'file(''${path}'') != '''''`,
  `SELECT * FROM file('${path}', LineAsString)`,
  `SELECT * FROM '${path}'`,
  `SELECT 1 INTO OUTFILE '${out}'`,
  `SELECT 1 into /**/ outfile $$${out}$$`,
  `INSERT INTO FUNCTION file('${out}', TSV) SELECT 1; SELECT 1`,
  `CREATE TABLE t (s String) ENGINE = Memory; INSERT INTO t FROM INFILE '${path}' FORMAT LineAsString; SELECT * FROM t`,
  `CREATE TABLE t (s String) ENGINE = Memory; INSERT INTO t VALUES (file('${path}')); SELECT * FROM t`,
  `CREATE TABLE t (s String) ENGINE = Memory; BACKUP TABLE t TO File('${out}'); SELECT 1`,
  `CREATE TABLE t (x UInt8) ENGINE = MergeTree ORDER BY x SETTINGS disk = disk(type = local, path = '${out}/'); SELECT 1`,
  `CREATE DATABASE f ENGINE = Filesystem('${cwd}'); SELECT 1`,
  `SELECT 1 AS x FORMAT Protobuf SETTINGS format_schema = '${path}:M'`,
  `SELECT 1 FORMAT Template SETTINGS format_template_row = '${path}'`,
  `SET input_format_record_errors_file_path = '${out}'; SELECT 1`,
  `SELECT catboostEvaluate('${path}', 1)`,
]

test('no example reaches the network or a file, however it is spelled', async () => {
  const made = await bait()
  const queries = waysOut(made)
  made.write('page.md', queries.map((query) => `<!-- chdoc: reset -->\n${example(query)}`).join(''))
  const { examples, stdout } = await made.verify('page.md')
  expect(examples.map(({ query }) => query)).toEqual(queries)
  expect(examples.filter(({ verdict }) => verdict !== 'skipped')).toEqual([])
  expect(stdout).not.toContain(SECRET)
  expect(made.connections).toEqual([])
  expect(fs.existsSync(made.out)).toBe(false)
})

test('what only looks like a way out runs', async () => {
  const harmless = [
    ["SELECT 'file(''x'') url(y) INTO OUTFILE'", "file('x') url(y) INTO OUTFILE"],
    ['SELECT 1 AS file, 2 AS url, 3 AS outfile, 4 AS s3', '1\t2\t3\t4'],
    ["SELECT 1 -- file('x')\n/* url('y') */", '1'],
    ["SELECT $$ url('x') $$ != ''", '1'],
    ['SELECT arrayMap(file -> file + 1, [1]), arrayMap((file, url) -> file + url, [1], [2])', '[2]\t[3]'],
    ['SELECT arraySum(file), arrayConcat(file, [2]) FROM (SELECT [1] AS file)', '1\t[1,2]'],
    [
      "CREATE TABLE url (file String, engine String) ENGINE = Memory; INSERT INTO url (file) VALUES ('s3(x)'); SELECT file FROM url",
      's3(x)',
    ],
    ['CREATE TABLE c (s String) ENGINE = Memory;\nINSERT INTO c FORMAT CSV\nfile(x)\n\nSELECT * FROM c', 'file(x)'],
    ["SELECT format('{} file(x)', 'a'), domain('http://example.org/a')", 'a file(x)\texample.org'],
    ['SELECT disk FROM (SELECT 1 AS disk) WHERE disk = 1', '1'],
    [
      `CREATE TABLE s (k UInt64) ENGINE = Memory; INSERT INTO s VALUES (7); ${dictionary("CLICKHOUSE(TABLE 's')")}`,
      '7',
    ],
  ]
  const { examples } = await site({
    'page.md': harmless.map(([query, result]) => example(query, result)).join(''),
  }).verify('page.md')
  expect(examples.map(({ query, verdict, cause }) => [query, verdict, cause])).toEqual(
    harmless.map(([query]) => [query, 'match', null]),
  )
})

test('--allow opens what it names, and nothing else', async () => {
  const { write, verify, url } = await bait()
  write(
    'page.md',
    example("SELECT file('secret.txt')", SECRET) + example(`SELECT * FROM url('${url}', LineAsString)`, 'served'),
  )
  expect((await verify('page.md', '--allow', 'files')).verdicts).toEqual(['match', 'skipped'])
  expect((await verify('page.md', '--allow', 'network')).verdicts).toEqual(['skipped', 'match'])
  expect((await verify('page.md', '--allow', 'network,files')).verdicts).toEqual(['match', 'match'])
  expect((await verify('page.md')).examples.map(({ cause }) => cause)).toEqual([
    'it needs files (--allow files), for file()',
    'it needs the network (--allow network), for url()',
  ])
})

test('the engine refuses by itself what gets past the check on tokens', async () => {
  const { url, path, cwd, connections } = await bait()
  const host = embedded({ timeout: 10, memory: 2048, allow: [], dedicated: false }, cwd).start()
  onTestFinished(() => host.stop())
  const session = await host.open('session')
  for (const query of [
    `SELECT * FROM url('${url}', LineAsString)`,
    `SELECT * FROM file('${path}', LineAsString)`,
    `SELECT file('${path}')`,
  ]) {
    expect(await session.ask(query, 'TSV', 60)).toMatchObject({
      text: '',
      error: expect.stringMatching(/Code: (497|1001)/),
    })
  }
  expect(connections).toEqual([])
})

test('client commands, test hints and SQL after inline data are not obeyed', async () => {
  const { write, verify, file, out } = await bait()
  write('script.sql', `SELECT '${SECRET}'`)
  write(
    'page.md',
    example(`\\i ${file('script.sql')}`, 'x') +
      example('SELECT throwIf(1) -- { serverError 395 }', '0') +
      sql('CREATE TABLE j (a UInt8) ENGINE = Memory') +
      example(`INSERT INTO j FORMAT JSONEachRow {"a": 1}\n\n[] SELECT 1 INTO OUTFILE '${out}';\nSELECT 1`, '2'),
  )
  const { verdicts, stdout } = await verify('page.md')
  expect(verdicts).toEqual(['broken', 'broken', 'broken'])
  expect(stdout).not.toContain(SECRET)
  expect(fs.existsSync(out)).toBe(false)
})

test('a page cannot change the system database, or leave a function for the next', async () => {
  const { verify } = site({
    'a.md':
      example('DROP TABLE system.one; SELECT 1', '1') +
      example('CREATE FUNCTION twice AS (x) -> 2 * x; SELECT twice(2)', '4'),
    'b.md': example('CREATE TABLE t (x UInt8) ENGINE = Memory; SELECT twice(2) FROM system.one', '4'),
  })
  expect((await verify('.')).verdicts).toEqual(['skipped', 'match', 'broken'])
})

test.each([
  ['DROP TABLE t', true],
  ['CREATE OR REPLACE VIEW v AS SELECT * FROM other.t', true],
  ['INSERT INTO t SELECT t.x FROM other.t', true],
  ['ALTER TABLE t RENAME COLUMN n.a TO n.b', true],
  ['CREATE TABLE t AS other.t ENGINE = Memory', true],
  ['CREATE TABLE t (x UInt8) ENGINE = SharedMergeTree ORDER BY x', true],
  ["CREATE TABLE t (x UInt8) ENGINE = SharedReplacingMergeTree('/tables/{uuid}', '{replica}') ORDER BY x", true],
  ["CREATE TABLE t (x UInt8) ENGINE = SharedMergeTree('/tables/sales', '{replica}') ORDER BY x", false],
  ['DROP TABLE t, other.t', false],
  ['DROP TABLE IF EXISTS `other` . "t"', false],
  ['TRUNCATE other.t', false],
  ['TRUNCATE ALL TABLES FROM other', false],
  ['RENAME TABLE t TO other.t', false],
  ['ALTER TABLE t MOVE PARTITION 1 TO TABLE other.t', false],
  ['WITH 1 AS x INSERT INTO other.t SELECT x', false],
  ['DELETE FROM other.t WHERE 1', false],
  ['CREATE INDEX i ON other.t (x) TYPE minmax', false],
  ['CREATE MATERIALIZED VIEW v TO other.t AS SELECT * FROM t', false],
  ['CREATE MATERIALIZED VIEW v ENGINE = Memory AS SELECT * FROM other.t', false],
  ['CREATE TABLE b (x UInt8) ENGINE = Buffer(other, t, 1, 1, 1, 1, 1, 1, 1)', false],
  ['CREATE TABLE t AS other.t', false],
  ['DROP TABLE t PARALLEL WITH DROP TABLE other.t', false],
  ['USE other; DROP TABLE t', false],
  ['CREATE DATABASE d', false],
  ['CREATE FUNCTION f AS () -> 1', false],
  ['CREATE USER u', false],
  ['SYSTEM STOP MERGES', false],
])('on a shared server, %s may run: %s', (statement, mayRun) => {
  const guard = createGuard({
    allow: [],
    memory: 2048,
    shared: true,
    known: { tableFunctions: new Set(), engines: undefined },
  })
  expect(guard(statement).type).toBe(mayRun ? 'passed' : 'refused')
})
