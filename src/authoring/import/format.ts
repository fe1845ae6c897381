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

export const NO_ADDITION: Readonly<Addition> = {
  ...{ description: '', introducedIn: '', syntax: '', returnedValue: { types: [], description: '' } },
  ...{ arguments: [], parameters: [], examples: [], seeAlso: [], unplaced: [] },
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

/** The keys of the front matter that define `entity`, and the facts that fit none of them. */
export interface Definition {
  keys: Record<string, unknown>
  remarks: string[]
}

/** One word or one piece of code, as in `9000` and `` `/var/lib` ``. A sentence about a default is no value. */
const VALUE = /^(?:[-*] +)?(?:`([^`]+)`|([^\s`]*[^\s`.]))\.?$/

export function definitionOf({ aliases, default: given, returnedValue }: Writeup, entity: Entity): Definition {
  const keys: Definition['keys'] = { define: true, ...(aliases.length && { aliases }) }
  if (entity.type === 'function') return { keys: { ...keys, category: entity.category }, remarks: [] }
  const facts = {
    type: returnedValue.types.join(' or ') || returnedValue.description.replace(/^[^:：]*[:：][*_\s]*/, ''),
    default: given,
  }
  const remarks = (['type', 'default'] as const).flatMap((key) => {
    const [, code, word] = VALUE.exec(facts[key]) ?? []
    keys[key] = code ?? word
    return facts[key] && !keys[key] ? `${titleOf(key)}: ${facts[key]}` : []
  })
  return { keys, remarks }
}

export function formatFile(given: Addition, isTranslation: boolean, definition?: Definition): string {
  const addition = { ...given, description: [given.description, ...(definition?.remarks ?? [])].join('\n\n').trim() }
  const replace = addition.description && !isTranslation && !definition ? 'replace: [description]\n' : ''
  const keys = Object.entries(definition?.keys ?? {}).flatMap(([key, value]) =>
    value ? `${key}: ${JSON.stringify(value)}\n` : [],
  )
  const version = addition.introducedIn && `introduced_in: "${addition.introducedIn}"\n`
  const sections = sectionsOf(addition).map(([section, text]) => `\n## ${titleOf(section)}\n\n${text}\n`)
  return `---\nformat: ${CONTENT_FORMAT}\n${keys.join('')}${version}${replace}---\n${sections.join('')}`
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

function formatExample({ name, notes, setup, beforeQuery, query, result, closing }: PageExample): string {
  const blocks = [...setup.map((sql) => fenced(sql, 'sql')), ...beforeQuery, fenced(query, 'sql title=Query')]
  if (result !== null) blocks.push(fenced(result, 'response title=Response'))
  return [`### ${name || 'Example'}`, ...notes, ...blocks, ...closing].join('\n\n')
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
