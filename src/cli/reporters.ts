// Where each `--reporter` writes.
import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { ChdocError, didYouMean } from '../project/diagnostic.ts'
import { reasonOf, writeAtomic } from '../project/files.ts'
import { labelOf } from '../project/project.ts'
import { REPORTER_NAMES } from '../report/names.ts'
import type { ReporterOptions } from '../report/options.ts'
import type { Report } from '../verdict/report.ts'
import type { Io } from './command.ts'

/** The reporters that can share standard output. Any other needs it to itself. */
const FOR_LOGS: readonly string[] = ['terminal', 'github']

/** Gives a reporter's text. `base` is the folder from which it names files. */
type TextOf<Name> = (name: Name, view: { base: string; color: boolean }) => string | Promise<string>

/** Checks the choices now, so that a mistake costs no run. Gives the function that writes a report. */
export function chooseReporters(
  choices: readonly string[],
  io: Io,
  root: string,
  options: Omit<ReporterOptions, 'color'>,
): (report: Report) => Promise<void> {
  const write = chooseOutputs(choices, REPORTER_NAMES, io, root)
  const summaryFile = choices.some((choice) => /^github(?:=|$)/.test(choice)) && io.env.GITHUB_STEP_SUMMARY
  return async (report) => {
    const { formatReport, githubSummary } = await import('../report/index.ts')
    await write((name, { base, color }) => formatReport(seenFrom(base, root, report), name, { ...options, color }))
    if (!summaryFile) return
    try {
      fs.appendFileSync(summaryFile, githubSummary(report, options))
    } catch (error) {
      throw new ChdocError(`Cannot write the job summary: ${reasonOf(error)}.`, { file: summaryFile })
    }
  }
}

/** Checks choices of `--reporter NAME[=FILE]`. Gives the function that prints or writes each one's text. */
export function chooseOutputs<Name extends string>(
  choices: readonly string[],
  names: readonly Name[],
  io: Io,
  root: string,
): (textOf: TextOf<Name>) => Promise<void> {
  const targets = choices.map((choice) => {
    const [, name = '', file] = /^([^=]*)(?:=(.+))?$/s.exec(choice) ?? []
    if (!names.includes(name as Name)) {
      throw new ChdocError(
        `Unknown reporter "${choice}".${didYouMean(name, names)} The reporters are: ${names.join(', ')}.`,
      )
    }
    return { name: name as Name, file }
  })
  const files = targets.flatMap(({ file }) => (file ? path.resolve(io.cwd, file) : []))
  const twice = files.find((file, index) => files.indexOf(file) < index)
  if (twice) throw new ChdocError(`Two reporters would write ${path.relative(io.cwd, twice)}. Give each its own file.`)
  const printed = targets.filter(({ file }) => !file).map(({ name }) => name)
  const exclusive = printed.find((name) => !FOR_LOGS.includes(name))
  if (exclusive && printed.length > 1) {
    throw new ChdocError(
      `The ${exclusive} reporter cannot share standard output. Give it a file: --reporter ${exclusive}=FILE.`,
    )
  }
  if (printed.length === 0) targets.push({ name: 'terminal' as Name, file: undefined })
  const { NO_COLOR, FORCE_COLOR, TERM, GITHUB_ACTIONS, GITHUB_WORKSPACE } = io.env
  const color = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : Boolean(io.stdout.isTTY) && TERM !== 'dumb')

  async function render(textOf: TextOf<Name>, name: Name, isPrinted: boolean): Promise<string> {
    const base = name === 'github' ? (GITHUB_WORKSPACE ?? io.cwd) : name === 'terminal' ? io.cwd : root
    const text = await textOf(name, { base, color: color && isPrinted })
    if (!GITHUB_ACTIONS || !isPrinted || name !== 'terminal') return text
    // The runner would obey a line of a page that reads as a workflow command.
    const token = randomUUID()
    return `::stop-commands::${token}\n${text}::${token}::\n`
  }

  return async (textOf) => {
    for (const { name, file } of targets) if (!file) io.stdout.write(await render(textOf, name, true))
    // One file that cannot be written does not keep the others from being written.
    const errors: unknown[] = []
    for (const { name, file } of targets) {
      try {
        if (file) writeAtomic(path.resolve(io.cwd, file), await render(textOf, name, false), file)
      } catch (error) {
        errors.push(error)
      }
    }
    if (errors.length) throw errors[0]
  }
}

/** A report names files from the project's folder. A link in a terminal, or an annotation, starts from elsewhere. */
function seenFrom(base: string, root: string, report: Report): Report {
  const moved = <T extends { file: string | null }>(item: T): T => ({
    ...item,
    file: item.file && labelOf({ root: base }, path.resolve(root, item.file)),
  })
  return base === root
    ? report
    : { ...report, examples: report.examples.map(moved), problems: report.problems.map(moved) }
}
