// Runs the command line, with streams and a signal that stand in for those of the main thread.
import { parentPort, workerData } from 'node:worker_threads'
import type { Stream } from './command.ts'
import { run } from './run.ts'

type StreamName = 'stdout' | 'stderr'
export type Terminal = Record<StreamName, Omit<Stream, 'write'>>

export type ToCommand = 'interrupt' | Terminal
/** `heard` answers `interrupt`. */
export type FromCommand = 'heard' | { stream: StreamName; text: string } | { exitCode: number }

export async function runCommand(): Promise<void> {
  const tell = (message: FromCommand): void => parentPort?.postMessage(message)
  let terminal: Terminal = workerData
  const streamOf = (stream: StreamName): Stream => ({
    write: (text) => tell({ stream, text }),
    isTTY: terminal[stream].isTTY,
    get columns() {
      return terminal[stream].columns
    },
  })
  const interrupt = new AbortController()
  parentPort?.on('message', (message: ToCommand) => {
    if (message !== 'interrupt') terminal = message
    else {
      tell('heard')
      interrupt.abort()
    }
  })
  parentPort?.unref()

  const io = { cwd: process.cwd(), env: process.env, stdout: streamOf('stdout'), stderr: streamOf('stderr') }
  tell({ exitCode: await run(process.argv.slice(2), { ...io, signal: interrupt.signal }) })
}
