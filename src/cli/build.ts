import { Option } from 'commander'
import { TargetName } from '../project/build-config.ts'
import { plural } from '../project/diagnostic.ts'
import { groupBy } from '../project/group.ts'
import type { BuildOptions, BuildResult } from '../render/index.ts'
import { type Cli, printDiagnostics, type SharedFlags } from './command.ts'

type Flags = SharedFlags & Pick<BuildOptions, 'out' | 'target' | 'locale' | 'regions' | 'check'> & { watch?: boolean }

export function addBuild(cli: Cli): void {
  cli
    .command('build', 'Write the reference pages.', [
      'chdoc build --target docusaurus --out docs',
      'chdoc build --regions --target mintlify --out docs',
      'chdoc build --check',
      'chdoc build --locale ru --out site-ru --watch',
    ])
    .option('--out <folder>', 'the output folder (default: site)')
    .addOption(new Option('--target <site>', 'the kind of site (default: markdown)').choices(TargetName.options))
    .option('--locale <code>', 'the language of the pages (default: en)')
    .option('--regions', "only fill the marked regions of the folder's own pages")
    .option('--check', 'write nothing, print the diff, and exit with 1 if pages are out of date')
    .addOption(new Option('--watch', 'build again after each save').conflicts('check'))
    .action(async ({ out, target, locale, regions, check, watch, ...shared }: Flags) => {
      const { build, watchBuild } = await import('../render/index.ts')
      const options = { ...cli.project(shared), out, target, locale, regions, check }
      const print = (result: BuildResult): void => {
        for (const { diff = '' } of result.changes) cli.stdout.write(diff)
        cli.stdout.write(notesOn(result))
        printDiagnostics(cli, result.diagnostics)
        cli.stdout.write(`${summaryOf(result, check)}${watch ? ' Watching for changes.' : ''}\n`)
      }
      if (watch) return watchBuild({ ...options, signal: cli.signal }, print)
      const result = await build(options)
      print(result)
      cli.exit(result.exitCode)
    })
}

/** What a build of regions did not touch. None of it is a fault. */
function notesOn({ regions = [] }: BuildResult): string {
  const list = (title: string, lines: string[]): string => (lines.length ? `${title}\n${lines.join('\n')}\n\n` : '')
  const left = groupBy(
    regions.filter(({ left }) => left),
    ({ left = '' }) => left,
  )
  const kept = regions.filter(({ kept }) => kept.length)
  return [
    ...[...left].map(([reason, places]) =>
      list(
        `Left alone (${reason}):`,
        places.map(({ file, line }) => `  ${file}:${line}`),
      ),
    ),
    list(
      'Kept as they were, since this engine lacks them:',
      kept.map(({ file, line, kept }) => `  ${file}:${line}: ${kept.join(', ')}`),
    ),
  ].join('')
}

function summaryOf({ engine, out, pages, changes, regions, diagnostics }: BuildResult, check?: boolean): string {
  const errors = diagnostics.filter(({ severity }) => severity !== 'warning').length
  if (!pages && !regions) return `${plural(errors, 'error')}. Nothing was written.`
  const removed = changes.filter(({ action }) => action === 'remove').length
  const done = check
    ? `${plural(changes.length, 'file')} out of date. Run chdoc build without --check`
    : `${plural(changes.length - removed, 'file')} written${removed ? `, ${removed} removed` : ''}`
  const state = changes.length ? done : errors ? 'nothing written' : 'up to date'
  const count = regions ? `${pages} of ${plural(regions.length, 'region')}` : plural(pages, 'page')
  return `${count} in ${out}, from ClickHouse ${engine}: ${state}.${errors ? ` ${plural(errors, 'error')}.` : ''}`
}
