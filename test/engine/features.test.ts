// The features of a server that the embedded engine is configured with.
import { expect, test } from 'vitest'
import { example, site, sql } from '../verifying.ts'

const LOCAL = sql('CREATE TABLE t (x UInt8) ENGINE = MergeTree ORDER BY x; INSERT INTO t VALUES (1)')
const distributed = (cluster) => `CREATE TABLE d AS t ENGINE = Distributed(${cluster}, currentDatabase(), t)`

test('examples that assume macros, a cluster, Keeper or transactions are checked', async () => {
  const { verdicts } = await site({
    'a.md':
      LOCAL +
      example("SELECT getMacro('replica')", '01') +
      example(`${distributed('default')}; SELECT x FROM d`, '1') +
      example(`${distributed('test_cluster_two_shards_localhost')}; SELECT count() FROM d`, '2') +
      example("CREATE TABLE k (x UInt8) ENGINE = KeeperMap('/k') PRIMARY KEY x; SELECT count() FROM k", '0') +
      example('BEGIN TRANSACTION; INSERT INTO t VALUES (2); ROLLBACK; SELECT count() FROM t', '1'),
  }).verify('a.md')
  expect(verdicts).toEqual(['match', 'match', 'match', 'match', 'match'])
})

test('examples that assume more are skipped, with what they lack', async () => {
  const lacks = [
    ["SELECT getMacro('rack')", 'a macro'],
    [`${distributed('orchard')}; SELECT x FROM d`, 'a named cluster'],
    ['SELECT * FROM cluster(default, system.one)', 'cluster()'],
    ["CREATE TABLE r AS t ENGINE = ReplicatedMergeTree('/r', '1') ORDER BY x; SELECT 1", 'ReplicatedMergeTree'],
    ['CREATE TABLE s AS t ENGINE = SharedMergeTree ORDER BY x; SELECT 1', 'ClickHouse Cloud'],
    ['SELECT showCertificate()', 'a certificate'],
  ]
  const { examples } = await site({ 'a.md': LOCAL + lacks.map(([query]) => example(query)).join('') }).verify('a.md')
  expect(examples).toMatchObject(
    lacks.map(([, lack]) => ({ verdict: 'skipped', cause: expect.stringContaining(lack) })),
  )
})

test("one page's counters in Keeper do not carry over to the next", async () => {
  const next = "SELECT generateSerialID('orders')"
  const page = example(next, '0') + example(next, '1')
  const { verdicts } = await site({ 'a.md': page, 'b.md': page }).verify('.')
  expect(verdicts).toEqual(['match', 'match', 'match', 'match'])
})
