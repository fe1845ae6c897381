import { exitCodeOf } from '../project/diagnostic.ts'
import { type Cli, printDiagnostics, type SharedFlags } from './command.ts'

export function addImport(cli: Cli): void {
  cli
    .command('import <pages...>', 'Turn hand-written pages of functions or settings into content/ files.', [
      'chdoc import docs/hash-functions.md --dry-run',
      'chdoc import docs/functions',
    ])
    .option('--dry-run', 'write nothing, and report how the pages and the engine have drifted apart')
    .option('--locale <code>', "the pages' language (default: told by their script)")
    .option('--define', 'also write the functions and settings that the engine lacks')
    .action(async (paths: string[], flags: SharedFlags & { dryRun?: boolean; locale?: string; define?: boolean }) => {
      const { importPages } = await import('../authoring/import/index.ts')
      const { formatDrift, formatImport } = await import('../authoring/import/report.ts')
      const { dryRun = false, locale, define } = flags
      const report = await importPages({ ...cli.project(flags), paths, dryRun, locale, define })
      printDiagnostics(cli, report.diagnostics)
      cli.stdout.write((dryRun ? formatDrift(report) : '') + formatImport(report, dryRun))
      cli.exit(exitCodeOf(report.diagnostics))
    })
}
