import { expect, onTestFinished, test } from 'vitest'
import { embedded } from '../../src/engine/hosts/embedded.ts'
import { endingOf } from '../../src/engine/hosts/stopwatch.ts'
import { engineOver } from '../../src/engine/pool/connections.ts'
import { createPool } from '../../src/engine/pool/leases.ts'
import { isSteadyScan } from '../../src/engine/pool/weight.ts'

const OPTIONS = { timeout: 10, memory: 2048, allow: [], dedicated: false }
const MB = 1024 * 1024

function engineWith(options = {}, change = (kind) => kind) {
  const all = { ...OPTIONS, ...options }
  const engine = engineOver(change({ ...embedded(all, '.'), count: 1 }), all)
  onTestFinished(engine.close)
  return engine
}

async function runPage(engine, ...statements) {
  const connection = await engine.connect(statements)
  const outcomes = []
  for (const sql of statements) outcomes.push(await connection.run(sql))
  await connection.close()
  return { outcomes, spent: connection.spent() }
}

test.each([
  ['has had its time', { elapsed: 10, processor: 10 }, 'spent'],
  ['has slept through it', { elapsed: 10 }, 'spent'],
  ['has mostly waited for a core', { elapsed: 30, waited: 25, processor: 5 }, undefined],
  ['has waited for too long', { elapsed: 50, waited: 45, processor: 5 }, 'starved'],
  ['waits only for its own threads', { elapsed: 10, waited: 30, processor: 20 }, 'spent'],
  ['will need three times the limit', { elapsed: 1, rows: 1, totalRows: 30 }, 'hopeless'],
  ['may yet make it', { elapsed: 1, rows: 1, totalRows: 15 }, undefined],
  ['may run out of memory first', { elapsed: 1, rows: 1, totalRows: 30, peakBytes: 300 * MB }, undefined],
])('a statement that %s', (_, sample, ending) => {
  const idle = { waited: 0, processor: 0, rows: 0, totalRows: 0, peakBytes: 0 }
  expect(endingOf({ ...idle, ...sample }, { seconds: 10, isSteady: true }, 2048 * MB)).toBe(ending)
})

test.each([
  ['SELECT sum(number) FROM numbers(1e12)', true],
  ['INSERT INTO t SELECT number FROM numbers_mt(1e12)', true],
  ['SELECT number FROM numbers(1e12) WHERE number > 1e9 LIMIT 1', false],
  ['SELECT throwIf(number = 1e9) FROM numbers(1e12)', false],
  ['SELECT count() FROM numbers(1e12) SETTINGS max_rows_to_read = 1e9', false],
  ['SELECT count() FROM t WHERE x IN (SELECT number FROM numbers(1e12))', false],
])('whether %s must read all its rows', (sql, isSteady) => {
  expect(isSteadyScan(sql)).toBe(isSteady)
})

test('a scan that cannot finish is ended early, and counts as the whole limit', async () => {
  const { outcomes, spent } = await runPage(
    engineWith({ timeout: 1000 }),
    'SELECT sum(sipHash64(number)) FROM numbers(1e15)',
  )
  expect([outcomes, spent]).toMatchObject([[{ type: 'error', name: 'TIMEOUT_EXCEEDED' }], 1000])
})

test('a statement that a crowd of pages kept from finishing gets a second try alone', async () => {
  // The real engine, on a system that cannot tell waiting for a core from work. A sleep stands in for that waiting.
  const withoutTimes = (kind) => ({
    ...kind,
    start() {
      const host = kind.start()
      const open = async (scope) => {
        const session = await host.open(scope)
        const ask = async (...args) => ({ ...(await session.ask(...args)), starved: undefined })
        return { ...session, ask }
      }
      return Object.assign(Object.create(host), { open })
    },
  })
  const engine = engineWith({ timeout: 1 }, withoutTimes)
  const crowd = await engine.connect(['SELECT 1'])
  const page = await engine.connect(['SELECT 1'])
  await crowd.run('CREATE DATABASE crowd')
  const slept = page
    .run("SELECT sleep(if((SELECT count() FROM system.databases WHERE name = 'crowd') > 0, 3, 0))")
    .finally(page.close)
  await expect.poll(page.queued, { timeout: 60_000 }).toBeGreaterThan(0)
  await crowd.run('DROP DATABASE crowd')
  await crowd.close()
  expect(await slept).toMatchObject({ type: 'output' })
})

test('a function, named collection or transaction does not outlive its page, and costs no restart', async () => {
  let starts = 0
  const engine = engineWith({}, (kind) => ({ ...kind, start: (...args) => ++starts && kind.start(...args) }))
  const page = () =>
    runPage(
      engine,
      'CREATE FUNCTION f AS x -> x',
      'CREATE NAMED COLLECTION `a b` AS x = 1',
      'CREATE TABLE t (x UInt8) ORDER BY x',
      'SELECT throwIf(count() > 0) FROM system.transactions',
      'BEGIN TRANSACTION',
      'INSERT INTO t VALUES (1)',
    )
  const outcomes = [...(await page()).outcomes, ...(await page()).outcomes]
  expect([outcomes.map(({ type }) => type), starts]).toEqual([Array(12).fill('output'), 1])
})

test('over the memory budget, one page goes on, and the others wait until it is done', async () => {
  const hosts = []
  const start = (grow) => {
    const host = { alive: true, grow, evict: () => (host.alive = false), stop: async () => {} }
    hosts.push(host)
    return host
  }
  const pool = createPool({ start, count: 2 }, 2000 * MB)
  const [large, small] = await Promise.all([pool.lease('loads'), pool.lease('loads')])
  large.host.grow(900 * MB)
  small.host.grow(500 * MB)
  expect(hosts.map(({ alive }) => alive)).toEqual([true, true])
  large.host.grow(1600 * MB)
  expect([large.host.alive, small.host.alive]).toEqual([true, false])

  small.release()
  let again = null
  pool.lease('alone').then((lease) => (again = lease))
  await new Promise(setImmediate)
  expect(again).toBeNull()
  large.release()
  await new Promise(setImmediate)
  expect(hosts.filter(({ alive }) => alive)).toEqual([again.host])
})

test('over the memory budget, three hosts first become two, and an idle one that has swollen is replaced', async () => {
  const start = (grow) => {
    const host = { alive: true, grow, stop: async () => {} }
    return Object.assign(host, { evict: (fault = 'memory') => Object.assign(host, { alive: false, fault }) })
  }
  const pool = createPool({ start, count: 3 }, 3000 * MB)
  const leases = await Promise.all([pool.lease('loads'), pool.lease('loads'), pool.lease('writes')])
  for (const { host } of leases) host.grow(1000 * MB)
  expect(leases.map(({ host }) => host.fault)).toEqual([undefined, undefined, 'crash'])

  leases[1].host.grow(400 * MB)
  for (const { release } of leases) release()
  expect(leases.map(({ host }) => host.alive)).toEqual([false, true, false])
})
