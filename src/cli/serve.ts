import { InvalidArgumentError } from 'commander'
import type { ServeOptions } from '../serve/index.ts'
import type { Cli } from './command.ts'

export function addServe(cli: Cli): void {
  cli
    .command('serve [path...]', "Show pages in a browser, with each example's verdict. With no path: the reference.", [
      'chdoc serve docs/',
      'chdoc serve --locale ru --port 8000',
    ])
    .option('--port <number>', 'the port on 127.0.0.1 (default: the first free one from 4680)', port)
    .option('--locale <code>', 'the language of the reference (default: en)')
    .option('--strict', 'count stale results as failures too')
    .option('--no-cache', 'run every example, and write no cache')
    .action(async (paths: string[], { cache, ...flags }: ServeOptions) => {
      const { serve } = await import('../serve/index.ts')
      // Commander makes `cache` true by default, which to the library means "a server's results too".
      await serve({ ...flags, ...cli.project(flags), paths, cache: cache ? undefined : false }, (url) =>
        cli.stdout.write(`Serving ${paths.join(', ') || 'the reference'} at ${url}\nPress Ctrl-C to stop.\n`),
      )
    })
}

function port(value: string): number {
  if (!/^\d+$/.test(value) || Number(value) > 65_535) throw new InvalidArgumentError('Give a number from 0 to 65535.')
  return Number(value)
}
