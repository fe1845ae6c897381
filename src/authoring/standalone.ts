import path from 'node:path'
import type { Example } from '../catalog/schema.ts'
import { addDirective, type Directives } from '../examples/directives.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds } from '../project/files.ts'
import { labelOf, type Project } from '../project/project.ts'
import { tokenize } from '../sql/tokens.ts'

/** The example with its prose, set-up, fixtures and settings written into its query: the engine's source has no other place for them. */
export function standalone(example: Example, project: Project): Example {
  let directives: Directives = {}
  for (const text of example.directives) {
    const read = addDirective(directives, text)
    if (typeof read === 'string') throw new ChdocError(read, { file: example.file ?? undefined })
    directives = read
  }
  const settings = Object.entries(directives.settings ?? {}).map(([name, value]) => `SET ${name} = ${value}`)
  const hidden = (directives.setup ?? []).map((step) => {
    if ('sql' in step) return step.sql
    const file = path.join(project.root, 'content', 'fixtures', `${step.fixture.replace(/\.sql$/, '')}.sql`)
    return withUnixLineEnds(readText(file, labelOf(project, file)).text)
  })
  const before = [...settings, ...hidden, example.setup].map((sql) => terminated(sql.trim())).filter(Boolean)
  const [opening, ...remarks] = [example.description, example.beforeQuery, example.closing].map(asComment)
  const query = [opening, ...before, ...remarks, example.query].filter(Boolean).join('\n')
  return { ...example, setup: '', directives: [], query }
}

function asComment(markdown: string): string {
  return markdown ? markdown.replace(/^/gm, '-- ').replace(/ +$/gm, '') : ''
}

/** Ends the last statement, before any comment that follows it. */
function terminated(sql: string): string {
  const last = tokenize(sql).at(-1)
  return !last || last.key === ';' ? sql : `${sql.slice(0, last.end)};${sql.slice(last.end)}`
}
