// Reports written by hand, for the tests that are about a report's layout and not about verdicts.
import { reportOf } from '../../src/verify/sum-up.ts'

const NULLS = 'source cause advice recorded snapshot actual needs rule subject blame failure'.split(' ')

export const made = ({ file = 'p.md', line = 1, ...rest }) => ({
  ...Object.fromEntries(NULLS.map((name) => [name, null])),
  ...{ id: `${file}#${line}`, file, line, category: '.', verdict: 'wrong', query: 'SELECT 1', notes: [], diff: [] },
  ...{ failed: true, known: false, corrected: false, updated: false, updatable: false },
  ...rest,
})

export const reportWith = (examples, problems = [], pages = []) =>
  reportOf({ engine: '1.0', examples, pages, cached: 0, unfinished: 0 }, problems)
