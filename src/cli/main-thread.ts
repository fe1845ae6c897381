// What only the main thread can do for the command: hear signals, write to the terminal, and set the exit code.
import { constants } from 'node:os'
import v8 from 'node:v8'
import { Worker } from 'node:worker_threads'
import type { FromCommand, Terminal, ToCommand } from './command-thread.ts'

/** A command that has not heard of a signal by now is ended without its reports, so that no run outlasts a second. */
const DEAF_MS = 800

/** `script` is the file that the command's thread starts with. */
export function supervise(script: URL): void {
  // A run is short and its code is spread wide, so inlining costs the optimiser more time than it saves.
  v8.setFlagsFromString('--no-turbo-inlining')
  const command = new Worker(script, { argv: process.argv.slice(2), workerData: terminal() })
  const tell = (message: ToCommand): void => command.postMessage(message)
  let interruptedCode: number | undefined
  let deadline: NodeJS.Timeout | undefined

  function interrupt(code: number): void {
    interruptedCode ??= code
    process.exitCode = interruptedCode
    tell('interrupt')
  }

  command.on('message', (message: FromCommand) => {
    if (message === 'heard') clearTimeout(deadline)
    else if ('text' in message) process[message.stream].write(message.text)
    else process.exitCode = interruptedCode ?? message.exitCode
  })
  process.stdout.on('resize', () => tell(terminal()))

  // The first signal lets the command clean up. A second one ends the process at once.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => {
      interrupt(128 + constants.signals[name])
      deadline ??= setTimeout(() => {
        process.stderr.write('chdoc: Interrupted in the middle of a long step, so no report was written.\n')
        process.exit()
      }, DEAF_MS).unref()
    })
  }

  // With its output lost, a command has no more to do. The error can come after the command has ended.
  process.stdout.once('error', async (error) => {
    const [{ ExitCode }, { reasonOf }] = await Promise.all([
      import('../project/diagnostic.ts'),
      import('../project/files.ts'),
    ])
    process.stderr.write(`chdoc: Cannot write to standard output: ${reasonOf(error)}.\n`)
    interrupt(ExitCode.couldNotRun)
  })
  // There is nowhere left to report further errors.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})
}

function terminal(): Terminal {
  const { stdout, stderr } = process
  return {
    stdout: { isTTY: stdout.isTTY, columns: stdout.columns },
    stderr: { isTTY: stderr.isTTY, columns: stderr.columns },
  }
}
