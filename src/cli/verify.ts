import v8 from 'node:v8'
import { isMainThread } from 'node:worker_threads'
import { InvalidArgumentError, Option } from 'commander'
import { Need, Permission } from '../project/config.ts'
import { ChdocError, didYouMean, messageOf, withoutCredentials } from '../project/diagnostic.ts'
import { loadProject } from '../project/project.ts'
import { commandLine } from '../report/command.ts'
import { NOTHING_FINISHED } from '../verdict/report.ts'
import type { VerifyOptions } from '../verify/index.ts'
import type { Cli } from './command.ts'
import { progressOn } from './progress.ts'

type Flags = VerifyOptions & { reporter?: string[]; watch?: boolean; verbose?: boolean }

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export function addVerify(cli: Cli): void {
  cli
    .command(
      'verify [path...]',
      "Run examples and compare them with their results. With no path: the engine's, and content/.",
      [
        'chdoc verify docs/ --update',
        "chdoc verify --only 'function/array*'",
        'chdoc verify --shard 1/4 --reporter github --reporter html=report.html',
      ],
    )
    .option('--only <glob>', 'only the examples whose ids match; may be repeated', collect)
    .option('--update', "record real output: in pages in place, and for the engine's examples in snapshots/")
    .option('--accept', 'record the remaining failures as known')
    .option('--strict', 'fail on stale results too')
    .option(
      '--require <needs>',
      `fail on examples that are skipped for want of these: ${Need.options.join(', ')}`,
      needs,
    )
    .option('--no-corrections', 'leave out the snapshots and known failures that ship with chdoc')
    .option('--slow', 'also run the examples that are known to time out')
    .option('--shard <i/n>', 'run one of n even parts')
    .option('--reporter <name[=file]>', 'terminal, json, junit, github or html; may be repeated', collect)
    .option('--verbose', 'show every failure in full, and list the notes, skips and stale results')
    .option('--allow <what>', 'let examples reach the network, files, or network,files', permissions)
    .option('--dedicated', 'the server is for chdoc alone, so examples may change all of it')
    .option('--timeout <seconds>', 'the time that one statement may take (default: 10)', seconds)
    .option('--budget <seconds>', 'the time that the heavy steps of one page may take (default: the timeout)', seconds)
    .option('--cache', "cache a server's results too")
    .option('--no-cache', 'run everything, and cache nothing')
    .addOption(new Option('--watch', 'verify again after each save').conflicts('accept'))
    .action(async (paths: string[], { reporter = [], watch, verbose, ...flags }: Flags) => {
      // The engine's examples are done before the optimiser repays the core that it takes. A site's are not.
      if (!isMainThread && paths.length === 0) v8.setFlagsFromString('--no-turbofan')
      const [{ verify, watchVerify }, { chooseReporters }] = await Promise.all([
        import('../verify/index.ts'),
        import('./reporters.ts'),
      ])
      const { root } = loadProject(cli.project(flags))
      const write = chooseReporters(reporter, cli, root, { verbose, command: commandOf(paths, flags) })
      const progress = progressOn(cli)
      const options = { ...flags, ...cli.project(flags), paths, onProgress: progress.show }
      if (watch) {
        return watchVerify(options, async (result) => {
          progress.clear()
          if (result instanceof ChdocError) cli.stderr.write(`chdoc: ${result.message}\n`)
          else await write(result)
          cli.stderr.write('Watching for changes.\n')
        })
      }
      const report = await verify({ ...options, partial: true })
        .catch((error) => {
          // An earlier run's report must not be left in its file, to pass for this run's.
          if (cli.signal?.aborted) return NOTHING_FINISHED
          throw error
        })
        .finally(progress.clear)
      cli.exit(report.exitCode)
      await write(report).catch((error) => {
        // `run` keeps quiet about errors after an interrupt, but this one is not the interrupt's doing.
        if (!cli.signal?.aborted) throw error
        cli.stderr.write(`chdoc: ${messageOf(error)}\n`)
      })
    })
}

/** The flags that decide which examples run, or their verdicts. A remedy that left one out would act on other results. */
const REPEATED = [
  'config',
  'engine',
  'only',
  'strict',
  'require',
  'slow',
  'allow',
  'dedicated',
  'timeout',
  'budget',
] as const

function commandOf(paths: string[], flags: Flags): string {
  const given = REPEATED.flatMap((name) =>
    [flags[name] ?? []]
      .flat()
      .flatMap((value) => [`--${name}`, ...(value === true ? [] : [withoutCredentials(String(value))])]),
  )
  const places = paths.map((entry) => entry.replace(/^-/, './-'))
  return commandLine([...places, ...given, ...(flags.corrections === false ? ['--no-corrections'] : [])])
}

function permissions(value: string, earlier: Permission[] = []): Permission[] {
  const parsed = Permission.array().safeParse(value.split(/\s*,\s*/))
  if (!parsed.success) throw new InvalidArgumentError('Give network, files, or network,files.')
  return [...earlier, ...parsed.data]
}

function needs(value: string, earlier: Need[] = []): Need[] {
  const names = value.trim().split(/\s*,\s*/)
  const unknown = names.find((name) => !Need.safeParse(name).success)
  if (unknown === undefined) return [...earlier, ...(names as Need[])]
  throw new InvalidArgumentError(
    `"${unknown}" is not a need.${didYouMean(unknown, Need.options)} Give any of these, with commas between them: ${Need.options.join(', ')}.`,
  )
}

function seconds(value: string): number {
  if (!(Number(value) > 0 && Number(value) <= 86_400))
    throw new InvalidArgumentError('Give a number of seconds, such as 30.')
  return Number(value)
}
