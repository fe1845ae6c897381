// The steps of docs/authoring.md, on the real engine.
import { expect, test } from 'vitest'
import { md } from '../catalog/fixture.ts'
import { project } from '../helpers.ts'

test('from new to a verified entry on its page is three commands', async () => {
  const { chdoc, read, write } = project({ 'chdoc.config.yaml': 'build: { include: { categories: [Bit] } }' })
  const file = 'content/function/bitCount.md'
  expect((await chdoc('new', 'bitCount')).code).toBe(0)
  write(file, read(file).replace('title=Query\n', '$&SELECT bitCount(0xF0) AS bits\n'))
  expect((await chdoc('verify', '--update', file)).code).toBe(0)
  expect((await chdoc('build')).code).toBe(0)
  expect(read('site/sql-reference/functions/bit-functions.md')).toMatch(/bitCount\(0xF0\) AS bits[^┌]*┌─bits─┐\n│ +4 │/)
})

test("a fixture repairs the engine's example, and the C++ has the corrected result", async () => {
  const { chdoc, write } = project()
  const only = ['--only', 'aggregate-function/argMax#1']
  expect((await chdoc('verify', '--no-corrections', ...only)).code).toBe(1)
  write('content/fixtures/pay.sql', "CREATE TABLE salary ENGINE = Memory AS SELECT 'pilot' AS user, 1 AS salary")
  write('content/aggregate-function/argMax.md', md`## Examples\n### Set-up for example 1\n<!-- chdoc: fixture pay -->`)
  expect((await chdoc('verify', '--update', ...only)).code).toBe(0)
  expect((await chdoc('export', 'argMax', '--format', 'cpp')).stdout).toMatch(
    /1 AS salary;\nSELECT argMax[^┌]*┌.*\n│ pilot /,
  )
})
