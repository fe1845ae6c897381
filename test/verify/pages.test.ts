// Adding a page to `fixtures/pages` adds a test. Each `expect:` comment lists the verdicts of the examples after it,
// and then any warning. `skipped:never-filled` also names the rule that must decide.
import fs from 'node:fs'
import path from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { type Report, verify } from '../../src/index.ts'

const cwd = path.join(import.meta.dirname, '../fixtures/pages')
let report: Report
beforeAll(async () => {
  report = await verify({ cwd, paths: ['.'], cache: false, env: {} })
})

test.each(fs.readdirSync(cwd).filter((name) => name.endsWith('.md')))('%s', (file) => {
  const lines = fs.readFileSync(path.join(cwd, file), 'utf8').split('\n')
  const marks = lines.flatMap((text, index) => {
    const verdicts = /^<!-- expect: (.*) -->$/.exec(text)?.[1]
    return verdicts ? [{ line: index + 1, verdicts }] : []
  })
  const found = marks.map(({ line, verdicts }, index) => {
    const isOwn = (item) =>
      item.file === file && (index === 0 || item.line > line) && item.line < (marks[index + 1]?.line ?? lines.length)
    const examples = report.examples
      .filter(isOwn)
      .map(({ verdict, rule }, at) => (verdicts.split(' ')[at]?.includes(':') ? `${verdict}:${rule}` : verdict))
    const problems = report.problems.filter(isOwn).map(({ severity }) => severity)
    return { line, verdicts: [...examples, ...problems].join(' ') || 'nothing' }
  })
  expect(found).toEqual(marks)
})
