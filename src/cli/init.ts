import { type Cli, printDiagnostics, type SharedFlags } from './command.ts'

export function addInit(cli: Cli): void {
  cli
    .command('init', 'Write a configuration for the site in this folder. Nothing is overwritten.', [
      'chdoc init',
      'chdoc init --workflow',
    ])
    .option('--workflow', 'also write a GitHub Actions workflow')
    .action(async (flags: SharedFlags & { workflow?: boolean }) => {
      const { init } = await import('../init/index.ts')
      const { site, files, next, diagnostics } = init({ ...cli.project(flags), workflow: flags.workflow })
      const width = Math.max(...next.map(({ command }) => command.length))
      const lines = [
        site ? `Recognised ${site.name} by ${site.file}.` : 'Found no Docusaurus, Mintlify or MkDocs site.',
        ...files.map(({ file, action }) => (action === 'created' ? `Created ${file}.` : `Kept ${file} as it was.`)),
        '',
        'Next:',
        ...next.map(({ command, purpose }) => `  ${command.padEnd(width)}   # ${purpose}`),
      ]
      printDiagnostics(cli, diagnostics)
      cli.stdout.write(`${lines.join('\n')}\n`)
    })
}
