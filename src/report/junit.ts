import { groupBy } from '../project/group.ts'
import type { ExampleReport, Problem, Report } from '../verdict/report.ts'
import { detailsOf } from './details.ts'
import { escapeMarkup } from './markup.ts'
import { interruptionOf, problemText } from './text.ts'

type Attributes = Record<string, string | number | null>

/** A suite for each page, or each category of the engine's examples. Known failures show as skipped. */
export function junit({ engine, examples, problems, summary, partial, pages = [] }: Report): string {
  const errors = problems.filter(({ severity }) => severity !== 'warning')
  // JUnit has no mark for a partial run, which must not read as a green one.
  if (partial) errors.push({ severity: 'fatal', file: null, line: null, message: interruptionOf(summary) })
  const seconds = new Map(pages.map(({ file, seconds }) => [file, seconds]))
  const suites = [...groupBy(examples, ({ file, category }) => file ?? category)].map(([name, members]) =>
    element(
      'testsuite',
      { name, ...countsOf(members), errors: 0, time: seconds.get(name) ?? null },
      members.map(testCase),
    ),
  )
  if (errors.length) {
    suites.push(
      element(
        'testsuite',
        { name: 'problems', tests: errors.length, failures: 0, errors: errors.length },
        errors.map(errorCase),
      ),
    )
  }
  const totals = { ...countsOf(examples), tests: examples.length + errors.length, errors: errors.length }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', { name: `chdoc on ClickHouse ${engine}`, ...totals }, suites)}\n`
}

function isSkipped({ failed, known, verdict }: ExampleReport): boolean {
  return !failed && (known || verdict === 'skipped')
}

function countsOf(examples: ExampleReport[]): Attributes {
  return {
    tests: examples.length,
    failures: examples.filter(({ failed }) => failed).length,
    skipped: examples.filter(isSkipped).length,
  }
}

function testCase(example: ExampleReport): string {
  const { id, file, line, category, verdict, cause, failed, known } = example
  const outcome = failed
    ? [element('failure', { type: verdict, message: cause }, escapeMarkup(detailsOf({ example, followers: [] })))]
    : isSkipped(example)
      ? [element('skipped', { message: known ? `known failure: ${cause}` : cause })]
      : []
  return element('testcase', { name: id, classname: file ?? category, file, line }, outcome)
}

function errorCase(problem: Problem): string {
  const { file, line, message } = problem
  return element('testcase', { name: problemText(problem), classname: 'problems', file, line }, [
    element('error', { message }),
  ])
}

function element(name: string, attributes: Attributes, children: string | string[] = []): string {
  const listed = Object.entries(attributes)
    .map(([key, value]) => (value === null ? '' : ` ${key}="${escapeMarkup(String(value)).replaceAll('\n', '&#10;')}"`))
    .join('')
  if (children.length === 0) return `<${name}${listed}/>`
  return `<${name}${listed}>${Array.isArray(children) ? `\n${children.join('\n')}\n` : children}</${name}>`
}
