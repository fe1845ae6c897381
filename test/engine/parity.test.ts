// scripts/parity.mjs does the same for the engine's own examples, which take longer.
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { verify } from '../../src/index.ts'
import { MODERN, startServer } from './clickhouse.mjs'
import { differences } from './parity.mjs'

test('the fixture pages get the same verdicts on a server as on the embedded engine', async () => {
  const server = await startServer(MODERN)
  onTestFinished(server.stop)
  const options = { cwd: path.join(import.meta.dirname, '../fixtures/pages'), paths: ['.'], cache: false, env: {} }
  const [embedded, served] = await Promise.all([verify(options), verify({ ...options, engine: server.url })])
  const found = differences(embedded, served)
  expect(found.filter(({ reason }) => !reason)).toEqual([])
  expect(served.problems).toEqual(embedded.problems)
  // A server that skipped everything would have a reason each time.
  expect(found.length).toBeLessThan(embedded.examples.length / 10)
})
