#!/usr/bin/env node
import { constants } from 'node:os'
import v8 from 'node:v8'
import { ExitCode } from '../project/diagnostic.ts'
import { reasonOf } from '../project/files.ts'
import { run } from './run.ts'

// A run is short and its code is spread wide, so inlining costs the optimiser more time than it saves. While examples
// run, all of the optimiser does: it takes a core from the engine.
v8.setFlagsFromString(process.argv[2] === 'verify' ? '--no-turbofan' : '--no-turbo-inlining')

const { env, stdout, stderr } = process
const interrupt = new AbortController()
let interruptedCode: number | undefined

// The first signal lets the engine clean up. A second one ends the process at once.
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.once(name, () => {
    interruptedCode = 128 + constants.signals[name]
    interrupt.abort()
  })
}
// With its output lost, a command has no more to do. The error can come after the command has ended.
let isOutputLost = false
stdout.on('error', (error) => {
  if (!isOutputLost) stderr.write(`chdoc: Cannot write to standard output: ${reasonOf(error)}.\n`)
  isOutputLost = true
  interruptedCode ??= ExitCode.couldNotRun
  process.exitCode = interruptedCode
  interrupt.abort()
})
// There is nowhere left to report this one.
stderr.on('error', () => {})

const code = await run(process.argv.slice(2), { cwd: process.cwd(), env, stdout, stderr, signal: interrupt.signal })
process.exitCode = interruptedCode ?? code
