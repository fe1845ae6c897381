// The files that `init` writes.

import path from 'node:path'
import { stringify } from 'yaml'
import { TargetName } from '../project/build-config.ts'
import { Config } from '../project/config.ts'
import { readText, withUnixLineEnds } from '../project/files.ts'
import { PACKAGE_ROOT } from '../project/package.ts'

const scalar = (value: string): string => stringify(value, { lineWidth: 0 }).trimEnd()

export function configText({ target, out, engine }: { target: TargetName; out: string; engine?: string }): string {
  const { verify, build } = Config.parse({})
  return `# yaml-language-server: $schema=node_modules/chdoc/schemas/config.schema.json
# Every key is optional, and is described in node_modules/chdoc/docs/configuration.md.
# A key that is commented out shows its default.

# The ClickHouse to use: the one that comes with chdoc, a server's URL, or the path of a binary.
${engine ? `engine: ${scalar(engine)}` : '# engine: embedded'}

verify:
  # Seconds that one statement may take.
  # timeout: ${verify.timeout}
  # Tables that your pages read and never create, such as [datasets.*]. Examples that read them are skipped.
  # external: []
  # Kinds of skip that should fail, such as [data] if every page must create the tables that it reads.
  # require: []
  # What examples may reach, beyond their own database: [network, files].
  # allow: []
  # ClickHouse settings for every example.
  # settings: {}

build:
  # The kind of site that chdoc build writes the reference for: ${TargetName.options.join(', ')}.
  target: ${target}
  # Where it goes. Files that chdoc did not write are never replaced.
  out: ${scalar(out)}
  # The name that the pages give the product.
  # product: ${build.product}
  # Publish only a part, such as { kinds: [function], categories: [Arrays] }.
  # include: {}
`
}

/** The workflow of the manual. Its steps for hand-written pages are switched on where there are `pages` with examples. */
export function workflowText(pages: string | undefined, flags: string): string {
  const text = withUnixLineEnds(readText(path.join(PACKAGE_ROOT, 'docs/docs-workflow.yml')).text).replace(
    /^# Copy this.*\n/,
    '',
  )
  const withPages = pages
    ? text.replace(/^ *# For hand-written pages.*\n((?: *# .*\n)+)/gm, (_, step: string) =>
        step.replace(/^( *)# /gm, '$1').replace(' docs ', () => ` ${pages} `),
      )
    : text
  return withPages.replace(/npx chdoc \w+/g, (command) => command + flags)
}
