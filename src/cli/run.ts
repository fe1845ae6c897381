import { Command, CommanderError } from 'commander'
import { ChdocError, ExitCode, messageOf, withoutCredentials } from '../project/diagnostic.ts'
import { VERSION } from '../project/package.ts'
import { addBuild } from './build.ts'
import type { Cli, Io } from './command.ts'
import { addDiff } from './diff.ts'
import { addExport } from './export.ts'
import { addImport } from './import.ts'
import { addInit } from './init.ts'
import { addLint } from './lint.ts'
import { addNew } from './new.ts'
import { addServe } from './serve.ts'
import { addVerify } from './verify.ts'

/** Runs one command line. Each command loads its own code when it is chosen, which keeps start-up short. */
export async function run(args: string[], io: Io): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.ok
  // A mistyped command line is echoed back, and may hold a password.
  const complain = (text: string): unknown => io.stderr.write(withoutCredentials(text))
  const program = new Command('chdoc')
    .description('Generate ClickHouse reference documentation from a real engine, and prove its examples.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help to see the options.')
    .configureOutput({ writeOut: (text) => io.stdout.write(text), writeErr: complain })
  const firstExamples: string[] = []
  const listed = (examples: string[]): string => `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`
  const cli: Cli = {
    ...io,
    command(usage, summary, examples) {
      firstExamples.push(...examples.slice(0, 1))
      return program
        .command(usage)
        .description(summary)
        .option(
          '--engine <engine>',
          "a server's URL, a ClickHouse binary or, except to verify, an exported catalog (default: the embedded engine)",
        )
        .option('--config <file>', 'the configuration file (default: chdoc.config.yaml, if there is one)')
        .addHelpText('after', listed(examples))
    },
    project: ({ engine, config }) => ({ cwd: io.cwd, env: io.env, signal: io.signal, engine, config }),
    exit(code) {
      exitCode = code
    },
  }
  for (const add of [addInit, addBuild, addVerify, addServe, addLint, addNew, addImport, addExport, addDiff]) add(cli)
  program.addHelpText('after', listed(firstExamples))

  try {
    await program.parseAsync(args, { from: 'user' })
    return exitCode
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.ok : ExitCode.couldNotRun
    if (io.signal?.aborted) return ExitCode.couldNotRun
    if (error instanceof ChdocError) complain(`chdoc: ${error.message}\n`)
    else if (io.env.CHDOC_DEBUG) throw error
    else complain(`chdoc: ${messageOf(error)}\nThis may be a fault in chdoc. Set CHDOC_DEBUG=1 to see where.\n`)
    return ExitCode.couldNotRun
  }
}
