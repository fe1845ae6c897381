// Writes the entity files that `src/catalog/entity-file.ts` reads.

import { applyFile } from '../../catalog/apply.ts'
import { CONTENT_FORMAT, readEntityFile } from '../../catalog/entity-file.ts'
import { titleOf } from '../../catalog/field-titles.ts'
import { FILE_SECTIONS, type FileSection } from '../../catalog/file-sections.ts'
import type { Argument, Entity, ReturnedValue } from '../../catalog/schema.ts'
import { fenced } from '../destination.ts'
import type { PageExample } from './examples.ts'
import type { Writeup } from './writeup.ts'

/** An empty field leaves the engine's as it is. */
export interface Addition extends Omit<Writeup, 'aliases' | 'default' | 'closing'> {
  parameters: Argument[]
  unplaced: string[]
}

/** The text of each section that has any. */
export function sectionsOf(addition: Addition): [FileSection, string][] {
  const list = (items: Argument[]): string =>
    items
      .map((item) => (item.name ? formatArgument(item) : `${item.description}\n`))
      .join('\n')
      .trim()
  const texts: Record<FileSection, string> = {
    description: addition.description,
    syntax: addition.syntax && fenced(addition.syntax, 'sql'),
    arguments: list(addition.arguments),
    parameters: list(addition.parameters),
    returnedValue: typed(addition.returnedValue, '\n\n'),
    examples: addition.examples.map(formatExample).join('\n\n'),
    seeAlso: addition.seeAlso.map((item) => `- ${item}`).join('\n'),
    unplaced: addition.unplaced.map(quoted).join('\n\n'),
  }
  return FILE_SECTIONS.filter((section) => texts[section]).map((section) => [section, texts[section]])
}

export function formatFile(addition: Addition, isTranslation: boolean): string {
  const replace = addition.description && !isTranslation ? 'replace: [description]\n' : ''
  const version = addition.introducedIn && `introduced_in: "${addition.introducedIn}"\n`
  const sections = sectionsOf(addition).map(([section, text]) => `\n## ${titleOf(section)}\n\n${text}\n`)
  return `---\nformat: ${CONTENT_FORMAT}\n${version}${replace}---\n${sections.join('')}`
}

export function formatArgument(item: Argument): string {
  const text = typed(item, item.description.includes('\n') ? '\n\n' : ' ')
  return `- \`${item.name}\` — ${text.replace(/\n(?=.)/g, '\n  ')}`
}

/** In a fence, kept text is neither published nor verified. */
export function quoted(text: string): string {
  return fenced(text, 'markdown')
}

function typed({ description, types }: ReturnedValue, gap: string): string {
  const label = types.length ? `${titleOf('type')}: ${types.map((type) => `\`${type}\``).join(' or ')}.` : ''
  return [description, label].filter(Boolean).join(gap)
}

function formatExample({ name, notes, setup, query, result }: PageExample): string {
  const blocks = [...setup.map((sql) => fenced(sql, 'sql')), fenced(query, 'sql title=Query')]
  if (result !== null) blocks.push(fenced(result, 'response title=Response'))
  return [`### ${name || 'Example'}`, ...notes, ...blocks].join('\n\n')
}

/** Reads a file back before it is written, so that an import never breaks the build. */
export function faultIn(text: string, file: string, entity: Entity): string | undefined {
  const { value, diagnostics } = readEntityFile(text, file)
  const faults = diagnostics.map(({ message }) => message)
  const categories = new Set(entity.type === 'function' ? [entity.category] : [])
  if (value)
    applyFile(entity, value, { isTranslation: false, categories, complain: (_, message) => faults.push(message) })
  return faults[0] && `This does not fit an entity file. ${faults[0]}`
}
