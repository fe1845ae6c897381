// What the site around the output folder says of itself.
import fs from 'node:fs'
import path from 'node:path'
import { readText } from '../../project/files.ts'

/** The nearest file with one of these names, in the folder or above it, but inside its repository. */
export function findAbove(folder: string, names: string[]): string | undefined {
  const found = names.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file))
  const isTop = folder === path.dirname(folder) || fs.existsSync(path.join(folder, '.git'))
  return found ?? (isTop ? undefined : findAbove(path.dirname(folder), names))
}

/** Without remark-math, as in a new Docusaurus site, MDX takes the braces of a formula for JavaScript and fails. */
export function lacksMathPlugin(out: string): boolean {
  const config = findAbove(
    out,
    ['js', 'ts', 'mjs', 'mts', 'cjs'].map((end) => `docusaurus.config.${end}`),
  )
  return config !== undefined && !/math|katex/i.test(readText(config).text)
}
