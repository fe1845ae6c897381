// The Markdown whose claims are checked: pages on disk, and the descriptions that the engine gives.
import fs from 'node:fs'
import path from 'node:path'
import * as z from 'zod'
import { guarded, listContent, UNPLACED_FOLDER } from '../catalog/content.ts'
import { type Entity, idOf } from '../catalog/schema.ts'
import { readPage } from '../examples/page.ts'
import { proseSteps, type Step } from '../examples/script.ts'
import { type Block, scanBlocks } from '../markdown/scan/blocks.ts'
import { readFrontMatter } from '../markdown/scan/front-matter.ts'
import type { Diagnostic } from '../project/diagnostic.ts'
import { withUnixLineEnds } from '../project/files.ts'
import { labelOf, type Project } from '../project/project.ts'
import { isDirectory, walk } from '../project/walk.ts'
import type { Violation } from './rules.ts'

export interface Text {
  /** A page's path, or the id of the entity that the engine describes. */
  id: string
  isPage: boolean
  /** The entity that it is about: that of a description, or of a file in `content/`. */
  entity: Entity | undefined
  markdown: string
  /** Its front matter skips all of it. */
  isSkipped: boolean
  /** Its SQL. A `reset` directive starts another session. */
  sessions: Step[][]
  /** Few texts need their blocks, so they are scanned on demand. */
  blocks(): Block[]
}

export interface TextFault extends Violation {
  text: Text
  line: number
}

/** The files that the paths name or hold. With no path: those that `content/` publishes. */
export function listPages(project: Project, paths: readonly string[]): { files: string[]; diagnostics: Diagnostic[] } {
  if (paths.length === 0) {
    const unplaced = new Set(
      listContent(project).flatMap((entry) => (entry.kind === UNPLACED_FOLDER ? entry.path : [])),
    )
    return { files: walk(path.join(project.root, 'content')).filter((file) => !unplaced.has(file)), diagnostics: [] }
  }
  const diagnostics: Diagnostic[] = []
  const files = paths.flatMap((given) => {
    const entry = path.resolve(project.cwd, given)
    const found = isDirectory(entry) ? walk(entry) : [entry].filter(fs.existsSync)
    const message = isDirectory(entry)
      ? 'There is no Markdown file in this folder.'
      : 'There is no such file or folder.'
    if (found.length === 0) diagnostics.push({ severity: 'fatal', file: given, message })
    return found
  })
  return { files: [...new Set(files)], diagnostics }
}

/** A page that cannot be read gives a diagnostic, and the others go on. Includes may lead into `roots`. */
export function readPages(
  project: Project,
  files: readonly string[],
  roots: readonly string[],
  entityOf: (file: string) => Entity | undefined,
): { texts: Text[]; diagnostics: Diagnostic[] } {
  const texts: Text[] = []
  const diagnostics = files.flatMap((file) => {
    const id = labelOf(project, file)
    return guarded(id, () => {
      const { text, scripts, diagnostics } = readPage(project, file, roots)
      const markdown = withUnixLineEnds(text)
      if (diagnostics.some(({ severity }) => severity === 'fatal')) return diagnostics
      const front = once(() => readFrontMatter(markdown, FrontMatter, id))
      const isSkipped = markdown.includes('chdoc') && Boolean(front().value?.chdoc?.skip)
      const sessions = isSkipped ? [] : scripts.map(({ steps }) => steps)
      const blocks = once(() => scanBlocks(front().body, front().bodyLine))
      texts.push({ id, isPage: true, entity: entityOf(id), markdown, isSkipped, sessions, blocks })
      // The warnings are about results. A missing include or a mistaken directive fails verify, and here it only
      // explains why some SQL was not read as meant: it must not keep a site from accepting its findings.
      return diagnostics.flatMap((item) => (item.severity === 'warning' ? [] : { ...item, severity: 'warning' }))
    })
  })
  return { texts, diagnostics }
}

const FrontMatter = z.looseObject({ chdoc: z.looseObject({ skip: z.unknown() }).nullish() })

export function descriptionOf(entity: Entity): Text {
  const [id, markdown] = [idOf(entity), entity.description]
  const blocks = once(() => scanBlocks(markdown))
  return { id, isPage: false, entity, markdown, isSkipped: false, sessions: [proseSteps(id, markdown)], blocks }
}

function once<T>(make: () => T): () => T {
  let value: T | undefined
  return () => (value ??= make())
}
