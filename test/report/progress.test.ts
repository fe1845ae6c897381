import { expect, test } from 'vitest'
import { progressOn } from '../../src/cli/progress.ts'

/** What is written when the page `id` runs for 25 seconds, on a clock that the test turns. */
function written(stream, env, id = 'docs/big.md') {
  const texts = []
  let second = 0
  const progress = progressOn({ stderr: { ...stream, write: (text) => texts.push(text) }, env }, () => second * 1000)
  for (; second <= 25; second++) progress.show(second * 40, 2000, { id, seconds: second })
  progress.clear()
  return texts
}

test('a terminal gets a bar and the longest page on one line, which is then erased', () => {
  expect(written({ isTTY: true }, {}).slice(-2)).toEqual([
    '\r\x1b[K██████████░░░░░░░░░░ 1,000 of 2,000  docs/big.md (25 s)',
    '\r\x1b[K',
  ])
  const narrow = written({ isTTY: true, columns: 60 }, {}, `${'long/'.repeat(20)}a\nb.md`).at(-2)
  expect(narrow).toBe('\r\x1b[K██████████░░░░░░░░░░ 1,000 of 2,000  …ng/long/a?b.md (25 s)')
})

test.each([
  [{}, {}],
  [{ isTTY: true }, { CI: 'true' }],
  [{ isTTY: true }, { TERM: 'dumb' }],
])('a log gets a line every ten seconds: %j %j', (stream, env) => {
  expect(written(stream, env)).toEqual([
    'Verified 400 of 2,000 examples. Running longest: docs/big.md (10 s).\n',
    'Verified 800 of 2,000 examples. Running longest: docs/big.md (20 s).\n',
  ])
})
