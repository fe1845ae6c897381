// Finds the file that an include names. A page is untrusted, so it may reach only what the run was pointed at.
import fs from 'node:fs'
import path from 'node:path'
import type { Include } from './includes.ts'

export interface Located {
  file: string | undefined
  /** Why there is no file. */
  problem?: 'missing' | 'outside'
  /** Every place that was looked at. A file that appears in one of them changes the page. */
  tried: string[]
}

/** `from` is the including file, and `bounds` are the folders that an include must stay in. */
export function locate({ target, base }: Include, from: string, bounds: readonly string[]): Located {
  const isInside = (entry: string, folders: readonly string[]): boolean =>
    folders.some((folder) => path.join(entry, path.sep).startsWith(path.join(folder, path.sep)))
  const above = [path.dirname(from)]
  for (let next = path.dirname(path.dirname(from)); isInside(next, bounds) && !above.includes(next); ) {
    above.push(next)
    next = path.dirname(next)
  }
  const candidates =
    base === 'file'
      ? [path.resolve(path.dirname(from), target)]
      : [...above.toReversed().flatMap(snippetFolders), ...above].map((folder) =>
          path.join(folder, target.replace(/^@site\//, '')),
        )
  const tried = candidates.filter((file) => isInside(file, bounds))
  const file = tried.find((entry) => fs.existsSync(entry))
  if (!file) return { file, problem: tried.length ? 'missing' : 'outside', tried }
  const realBounds = bounds.filter((folder) => fs.existsSync(folder)).map((folder) => fs.realpathSync(folder))
  return isInside(fs.realpathSync(file), realBounds) ? { file, tried } : { file: undefined, problem: 'outside', tried }
}

const SITE_FILE = /^(?:docs\.json|mint\.json|docusaurus\.config\.\w+|mkdocs\.ya?ml)$/
const BASE_PATH = /^\s*base_path:(.*(?:\n\s*- (?!pymdownx).*)*)/m

/** The folder itself if it is a site's root, after those that an MkDocs site there names as `base_path`. */
function snippetFolders(folder: string): string[] {
  const site = fs
    .readdirSync(folder, { withFileTypes: true })
    .find((entry) => entry.isFile() && SITE_FILE.test(entry.name))
  if (!site) return []
  // The file has tags of Python's own, which a YAML parser refuses.
  const listed =
    site.name.startsWith('mkdocs') && BASE_PATH.exec(fs.readFileSync(path.join(folder, site.name), 'utf8'))?.[1]
  const names =
    (listed || '')
      .replace(/!relative|\$config_dir/g, '')
      .replaceAll('$docs_dir', 'docs')
      .match(/[\w./][\w./-]*/g) ?? []
  return [...names.map((name) => path.join(folder, name)), folder]
}
