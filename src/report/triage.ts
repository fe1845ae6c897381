// Sorts the failures by cause, so that a maintainer knows where to start.
import { plural } from '../project/diagnostic.ts'
import { groupBy } from '../project/group.ts'
import type { ExampleReport, Report } from '../verdict/report.ts'
import { CAUSES, type Cause, type Remedy } from './causes.ts'
import { commandFor } from './command.ts'

/** One thing to read and fix: an example, and the later ones that fail because of the same statement. */
export interface ReportedFailure {
  example: ExampleReport
  followers: ExampleReport[]
}

export interface CauseGroup extends Pick<Cause, 'name' | 'title'> {
  examples: ExampleReport[]
  failures: ReportedFailure[]
  remedy: Remedy
}

/** The largest group is first. */
export function triage({ examples }: Report, command = commandFor(examples)): CauseGroup[] {
  const failures = failuresOf(examples.filter(({ failed }) => failed))
  return [...groupBy(failures, ({ example }) => CAUSES.find(({ applies }) => applies(example)) as Cause)]
    .map(([{ name, title, remedy }, failures]) => {
      const leaders = failures.map(({ example }) => example)
      const subjects = [...new Set(leaders.flatMap(({ subject }) => subject ?? []))].sort()
      return {
        name,
        title,
        failures,
        examples: failures.flatMap(({ example, followers }) => [example, ...followers]),
        remedy: remedy({ command, subjects, directive: (text) => directiveFor(leaders, text) }),
      }
    })
    .sort((a, b) => b.examples.length - a.examples.length)
}

/** Folds each example into the first one that fails at the same statement, which may be the statement's own example. */
function failuresOf(failed: readonly ExampleReport[]): ReportedFailure[] {
  const failures: ReportedFailure[] = []
  const byStatement = new Map<string, ReportedFailure>()
  for (const example of failed) {
    const { id, line, blame } = example
    const keyOf = (statement: string | number | null): string => `${statement}@${id.replace(/#[^#]*$/, '')}`
    const blamed = blame ? keyOf(blame.line ?? blame.label) : undefined
    const earlier = blamed === undefined ? undefined : byStatement.get(blamed)
    const failure = earlier ?? { example, followers: [] }
    if (earlier) earlier.followers.push(example)
    else failures.push(failure)
    if (blamed) byStatement.set(blamed, failure)
    if (line) byStatement.set(keyOf(line), failure)
  }
  return failures
}

/** An HTML comment is a syntax error in MDX. */
function directiveFor(examples: readonly ExampleReport[], text: string): string {
  const inMdx = examples.filter(({ file, advice }) => /\.mdx$/i.test(file ?? '') || advice?.includes('{/* chdoc:'))
  const [markdown, mdx] = [`<!-- chdoc: ${text} -->`, `{/* chdoc: ${text} */}`]
  if (inMdx.length === 0) return markdown
  return inMdx.length === examples.length ? mdx : `${markdown}\nor in MDX: ${mdx}`
}

/** Such as "38 examples, 9 places to fix", or "12 examples on 3 pages". */
export function extentOf({ examples, failures }: CauseGroup): string {
  const count = plural(examples.length, 'example')
  if (failures.length < examples.length) return `${count}, ${plural(failures.length, 'place')} to fix`
  const pages = new Set(examples.flatMap(({ file }) => file ?? []))
  return examples.length > 1 && examples.every(({ file }) => file) ? `${count} on ${plural(pages.size, 'page')}` : count
}

/** What to do when there is too much to fix at once. */
export function acceptAll({ examples }: Report, command = commandFor(examples)): Remedy {
  return { text: 'To fail only on new faults, record these as known:', code: `${command} --accept` }
}
