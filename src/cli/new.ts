import path from 'node:path'
import type { Cli, SharedFlags } from './command.ts'

export function addNew(cli: Cli): void {
  cli
    .command('new <name>', 'Scaffold the content/ file of a function, setting or other entity.', [
      'chdoc new arrayMap',
      'chdoc new setting/max_threads --locale ru',
      'chdoc new server-setting/tcp_port --define',
    ])
    .option('--locale <code>', 'scaffold a translation, under content/<code>/')
    .option('--define', 'document something that the engine lacks')
    .action(async (name: string, flags: SharedFlags & { locale?: string; define?: boolean }) => {
      const { scaffold } = await import('../authoring/scaffold.ts')
      const created = await scaffold({ ...cli.project(flags), name, locale: flags.locale, define: flags.define })
      const file = path.relative(cli.cwd, created.path)
      const next = flags.define
        ? 'Describe it there, then run:'
        : `Write a query in it, then run:\n  chdoc verify --update ${file}`
      cli.stdout.write(`Created ${file}. ${next}\n  chdoc build\n`)
    })
}
