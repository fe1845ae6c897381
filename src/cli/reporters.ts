// Where each `--reporter` writes.
import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { ChdocError, didYouMean } from '../project/diagnostic.ts'
import { reasonOf, writeAtomic } from '../project/files.ts'
import { labelOf } from '../project/project.ts'
import { REPORTER_NAMES, type ReporterName } from '../report/names.ts'
import type { Report } from '../verdict/report.ts'
import type { Io } from './command.ts'

/** These share standard output well. Any other needs it to itself. */
const FOR_LOGS: readonly string[] = ['terminal', 'github']

/** Checks the choices now, so that a mistake costs no run. Gives the function that writes a report. */
export function chooseReporters(choices: readonly string[], io: Io, root: string): (report: Report) => Promise<void> {
  const targets = choices.map((choice) => {
    const [, name = '', file] = /^([^=]*)(?:=(.+))?$/s.exec(choice) ?? []
    if (!REPORTER_NAMES.includes(name as ReporterName)) {
      throw new ChdocError(
        `Unknown reporter "${choice}".${didYouMean(name, REPORTER_NAMES)} The reporters are: ${REPORTER_NAMES.join(', ')}.`,
      )
    }
    return { name: name as ReporterName, file }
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
  if (printed.length === 0) targets.push({ name: 'terminal', file: undefined })
  const { NO_COLOR, FORCE_COLOR, TERM, GITHUB_ACTIONS, GITHUB_WORKSPACE, GITHUB_STEP_SUMMARY } = io.env
  const color = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : Boolean(io.stdout.isTTY) && TERM !== 'dumb')

  async function textOf(report: Report, name: ReporterName, isPrinted: boolean): Promise<string> {
    const { formatReport } = await import('../report/index.ts')
    const base = name === 'github' ? (GITHUB_WORKSPACE ?? io.cwd) : name === 'terminal' ? io.cwd : root
    const text = formatReport(seenFrom(base, root, report), name, { color: color && isPrinted })
    if (!GITHUB_ACTIONS || !isPrinted || name !== 'terminal') return text
    // The runner would obey a line of a page that reads as a workflow command.
    const token = randomUUID()
    return `::stop-commands::${token}\n${text}::${token}::\n`
  }

  return async (report) => {
    for (const { name, file } of targets) if (!file) io.stdout.write(await textOf(report, name, true))
    for (const { name, file } of targets)
      if (file) writeAtomic(path.resolve(io.cwd, file), await textOf(report, name, false), file)
    if (!GITHUB_STEP_SUMMARY || !targets.some(({ name }) => name === 'github')) return
    const { githubSummary } = await import('../report/index.ts')
    try {
      fs.appendFileSync(GITHUB_STEP_SUMMARY, githubSummary(report))
    } catch (error) {
      throw new ChdocError(`Cannot write the job summary: ${reasonOf(error)}.`, { file: GITHUB_STEP_SUMMARY })
    }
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
