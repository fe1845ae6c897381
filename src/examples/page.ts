// Reads a hand-written page from disk, with the files that it includes.
import { readText, type TextFile, withUnixLineEnds } from '../project/files.ts'
import { labelOf, type Project } from '../project/project.ts'
import type { PagePlace } from './expand/expand.ts'
import { type PageScripts, scriptsOfPage } from './script.ts'

export interface PageFile extends TextFile, PageScripts {
  path: string
  place: PagePlace
}

/**
 * Throws `ChdocError` where the file cannot be read. Includes may lead anywhere in the project and in `folders`.
 * The ids of its examples start with `id`. `find` may be a cached `scriptsOfPage`.
 */
export function readPage(
  project: Pick<Project, 'root'>,
  path: string,
  folders: readonly string[],
  id?: string,
  find: typeof scriptsOfPage = scriptsOfPage,
): PageFile {
  const label = labelOf(project, path)
  const saved = readText(path, label)
  const place = { path, root: project.root, folders }
  return { ...saved, path, place, ...find(withUnixLineEnds(saved.text), label, id ?? label, place) }
}
