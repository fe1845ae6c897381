import { exitCodeOf } from '../project/diagnostic.ts'
import { loadProject } from '../project/project.ts'
import { type Cli, printDiagnostics, type SharedFlags } from './command.ts'

type Flags = SharedFlags & { accept?: boolean; reporter?: string[] }

export function addLint(cli: Cli): void {
  cli
    .command(
      'lint [path...]',
      'Check SQL, defaults and signatures against the engine. With no path: the reference, and its coverage.',
      ['chdoc lint docs/', 'chdoc lint --accept', 'chdoc lint docs/ --reporter github --reporter json=lint.json'],
    )
    .option('--accept', "record today's findings, so that only new ones fail")
    .option('--reporter <name[=file]>', 'terminal, json or github; may be repeated', (name, earlier: string[] = []) => [
      ...earlier,
      name,
    ])
    .action(async (paths: string[], { accept = false, reporter = [], ...flags }: Flags) => {
      const [{ lint }, { LINT_REPORTERS }, { chooseOutputs }] = await Promise.all([
        import('../lint/index.ts'),
        import('./lint-reporters.ts'),
        import('./reporters.ts'),
      ])
      const { root } = loadProject(cli.project(flags))
      const write = chooseOutputs(reporter, ['terminal', 'json', 'github'] as const, cli, root)
      const report = await lint({ ...cli.project(flags), paths, accept })
      printDiagnostics(cli, report.diagnostics)
      await write((name, { base }) => LINT_REPORTERS[name](report, { root, base, accept }))
      cli.exit(exitCodeOf([...report.diagnostics, ...report.findings]))
    })
}
