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
