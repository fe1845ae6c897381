// The command that a remedy tells the reader to run.
import type { ExampleReport } from '../verdict/report.ts'

/** For a caller that does not say how it ran `verify`: the command that takes the same top folders. */
export function commandFor(examples: readonly ExampleReport[]): string {
  const tops = examples.map(({ file }) => file?.match(/^(?:\.\.\/)*\/?[^/]+/)?.[0])
  return commandLine(tops.includes(undefined) ? [] : [...new Set(tops as string[])])
}

/** `chdoc verify` with these arguments, quoted for a shell. */
export function commandLine(args: readonly string[]): string {
  const quoted = (arg: string): string => (/^[\w./:=,@+-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", `'\\''`)}'`)
  return ['chdoc verify', ...args.map(quoted)].join(' ')
}

/** The command with these flags, such as `--timeout SECONDS`, in place of any that it has by the same names. */
export function withFlags(command: string, ...flags: string[]): string {
  const patterns = flags.map((flag) => ` ${flag.replace(/ .*/, String.raw` (?:'[^']*'|\S)+`)}(?= |$)`)
  return [command.replace(new RegExp(patterns.join('|'), 'g'), ''), ...flags].join(' ')
}
