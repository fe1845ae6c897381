import { exitCodeOf, formatDiagnostic, plural } from '../project/diagnostic.ts'
import { type Cli, printDiagnostics, type SharedFlags } from './command.ts'

export function addLint(cli: Cli): void {
  cli
    .command(
      'lint [path...]',
      'Check what pages claim: SQL, defaults and signatures. With no path: the reference, and its coverage.',
      ['chdoc lint docs/', 'chdoc lint --accept'],
    )
    .option('--accept', "record today's findings, so that only new ones fail")
    .action(async (paths: string[], flags: SharedFlags & { accept?: boolean }) => {
      const { lint, formatCoverage, ACCEPTED_FILE } = await import('../lint/index.ts')
      const report = await lint({ ...cli.project(flags), paths, accept: flags.accept })
      const { findings, accepted, fixed, diagnostics } = report
      const byRule = [...new Set(findings.map(({ rule }) => rule))].sort().map((rule) => {
        return `${findings.filter((finding) => finding.rule === rule).length} ${rule}`
      })
      const lines = [
        ...findings.map(formatDiagnostic),
        `${plural(findings.length, accepted.length ? 'new finding' : 'finding')}${byRule.length ? `: ${byRule.join(', ')}` : ''}.`,
        accepted.length || report.recorded ? `${accepted.length} accepted in ${ACCEPTED_FILE}.` : '',
        fixed.length ? `${fixed.length} accepted before, and now fixed. Run chdoc lint --accept to record that.` : '',
        flags.accept && !report.recorded ? 'Nothing was recorded: mend the mistakes in content/ first.' : '',
      ]
      printDiagnostics(cli, diagnostics)
      cli.stdout.write(`${lines.filter(Boolean).join('\n')}\n\n${formatCoverage(report.coverage)}`)
      cli.exit(exitCodeOf([...diagnostics, ...findings]))
    })
}
