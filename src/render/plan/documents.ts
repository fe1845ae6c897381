// The pages that authors write whole: guides, and the introductions of categories.
import path from 'node:path'
import * as z from 'zod'
import { readFrontMatter } from '../../markdown/scan/front-matter.ts'
import { ChdocError, type Diagnostic } from '../../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../../project/files.ts'
import { labelOf, type Project } from '../../project/project.ts'
import { MARKDOWN_FILE, walk } from '../../project/walk.ts'

const text = z.union([z.string(), z.number()], 'this must be text').transform(String).nullish()

const FrontMatter = z.looseObject({
  title: text,
  description: text,
  sidebar_label: text,
  sidebar_position: z.number().nullish(),
  slug: z
    .string()
    .regex(
      /^(?:\/?[\p{L}\p{N}][\p{L}\p{N}_.-]*(?![^/]))+\/?$/u,
      'a slug is a path inside the site, such as guides/joins',
    )
    .nullish(),
})

export interface Document {
  /** Its path inside its folder, without the extension. */
  name: string
  file: string
  frontMatter: z.infer<typeof FrontMatter>
  body: string
}

/** The files of `content/<folder>/`. One of the same name in `content/<locale>/<folder>/` takes its place. */
export function loadDocuments(
  project: Project,
  folder: 'guides' | 'categories',
  locale: string,
  diagnostics: Diagnostic[],
): Document[] {
  const documents = new Map<string, Document>()
  for (const language of ['', locale]) {
    const root = path.join(project.root, 'content', language, folder)
    for (const found of walk(root)) {
      const name = path.relative(root, found).replaceAll(path.sep, '/').replace(MARKDOWN_FILE, '')
      const file = labelOf(project, found)
      try {
        const parsed = readFrontMatter(withUnixLineEnds(readText(found, file).text), FrontMatter, file)
        diagnostics.push(...parsed.diagnostics)
        if (!parsed.value) continue
        const other = documents.get(name)
        if (other && path.dirname(other.file) === path.dirname(file))
          diagnostics.push({ severity: 'error', file, message: `${other.file} has the same name. Keep one of them.` })
        // A translation keeps the original's address and place.
        const { slug, sidebar_position } = other?.frontMatter ?? {}
        documents.set(name, { name, file, frontMatter: { slug, sidebar_position, ...parsed.value }, body: parsed.body })
      } catch (error) {
        if (!(error instanceof ChdocError)) throw error
        diagnostics.push(error.diagnostic)
      }
    }
  }
  return [...documents.values()]
}
