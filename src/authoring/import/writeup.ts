// Sorts the text under a heading into fields, by its labels and, where it has none, by its shape.
import { LABELS, type Label, labelIn, titleOf, withoutAnchor } from '../../catalog/field-titles.ts'
import { parseReturnedValue } from '../../catalog/fields.ts'
import { FILE_SECTIONS } from '../../catalog/file-sections.ts'
import type { Argument, ReturnedValue } from '../../catalog/schema.ts'
import { callsIn } from '../../catalog/signature.ts'
import { dedent, readArguments, readItems, splitTypes, type TypeTest } from '../../catalog/typed-text.ts'
import { withoutComponents } from './components.ts'
import { isQuery, type PageExample, readPageExamples } from './examples.ts'
import type { Excerpt } from './excerpt.ts'
import type { PageSection } from './page.ts'

export interface Writeup {
  description: string
  /** The end of the description: what stood among the examples, and is about no one of them. */
  closing: string
  /** One form a line. */
  syntax: string
  /** Parameters too: pages use either label for either. The syntax line tells them apart. */
  arguments: Argument[]
  /** Of a setting, its type. */
  returnedValue: ReturnedValue
  examples: PageExample[]
  seeAlso: string[]
  aliases: string[]
  introducedIn: string
  /** A setting's. */
  default: string
}

const FIELDS = [
  'description',
  'syntax',
  'arguments',
  'returnedValue',
  'examples',
  'seeAlso',
  'aliases',
  'introducedIn',
  'default',
] as const
type Field = (typeof FIELDS)[number]
const FUNCTION_FIELDS: readonly Field[] = FIELDS.filter((field) => field !== 'default')
const SETTING_FIELDS: readonly Field[] = ['description', 'examples', 'seeAlso', 'aliases', 'default']
const INTRODUCED = /^[*_]*Introduced in[*_:\s]+(?:version\s+)?v?(\d+(?:\.\d+)+)\.?\s*$/i
const NO_ARGUMENTS = /^\W*(?:none|no arguments|нет|无)\P{L}*$/iu
const ANCHOR = /^<a (?:id|name)=[^<>]*>(?:<\/a>)?\s*$/
const INLINE_LABEL = /^(?:[-*]\s+)?([*_]*[\p{L} .()]{2,25}[*_]*\s?[:：][*_]*)\s*(\S.*)$/u
const EMPHASIZED = /^(\*\*?|__?)[^*_\s].*\1:?\s*$/
const EXAMPLE_WORD = new RegExp(LABELS.examples.filter((word) => /^\p{L}+$/u.test(word)).join('|'), 'i')

/** `foreign` holds the components whose text is not on the page. */
export function readWriteup(section: PageSection, isType: TypeTest): { writeup: Writeup; foreign: string[] } {
  const { excerpts, foreign } = withoutComponents(section.excerpts, section.entities[0]?.type === 'setting')
  const fields = sort({ ...section, excerpts })
  const textOf = (field: Field): string => join(fields[field])
  const { items, strays } = readArguments(textOf('arguments').split('\n'), isType)
  const remarks = textOf('arguments')
    .split('\n')
    .map((line, index) => (strays.includes(index) ? line : ''))
  const { examples, rest } = readPageExamples(fields.examples)
  const split = splitTypes(textOf('returnedValue'), isType)
  // ClickHouse's generator puts the types straight after the text, with no full stop between.
  const returned = section.isGenerated && !split.types.length ? parseReturnedValue(split.description) : split
  const codeIn = (text: string): string[] => [...text.matchAll(/`([^`]+)`/g)].map(([, code = '']) => code.trim())
  const forms = fields.syntax.flatMap(({ raw, block }) => (block ? dedent(block.text.split('\n')) : codeIn(raw)))
  const writeup = {
    description: join([...fields.description, ...['', ...remarks, ''].map((raw) => ({ raw })), ...rest]),
    closing: join(rest),
    syntax: (forms.length ? forms : section.signatures)
      .map((form) => form.replace(/[;\s]+$/, ''))
      .filter(Boolean)
      .join('\n'),
    arguments: items
      .filter(({ name, description }) => name || !NO_ARGUMENTS.test(description))
      .map(({ name, types, description }) => ({
        name,
        types,
        description: name ? description : description.replace(/^[-*+] +/gm, ''),
      })),
    returnedValue: { ...returned, description: withoutLoneBullet(returned.description) },
    examples,
    seeAlso: readItems(textOf('seeAlso')),
    aliases: textOf('aliases').includes('`')
      ? codeIn(textOf('aliases')).map((alias) => alias.replace(/\(.*\)$/, ''))
      : (textOf('aliases').match(/\w+/g) ?? []),
    introducedIn: textOf('introducedIn') || section.version,
    default: textOf('default').split('\n')[0] ?? '',
  }
  return { writeup, foreign }
}

function sort({ excerpts, entities }: PageSection): Record<Field, Excerpt[]> {
  const fields = Object.fromEntries(FIELDS.map((field) => [field, [] as Excerpt[]])) as Record<Field, Excerpt[]>
  const isFunction = entities[0]?.type === 'function'
  const allowed = isFunction ? FUNCTION_FIELDS : SETTING_FIELDS
  const fieldFor = (label: Label | undefined): Field | undefined =>
    allowed.find((field) => field === (label === 'parameters' ? 'arguments' : label === 'query' ? 'examples' : label))
  const names = entities.flatMap(({ name, aliases }) => [name, ...aliases])
  let current = 'description' as Field

  for (const excerpt of excerpts.flatMap(factsIn)) {
    const { raw, block } = excerpt
    const text = block?.type === 'heading' ? `**${withoutAnchor(block.text)}**` : block ? '' : raw.trimEnd()
    const labelled = /^\s|^[-*+] /.test(text) ? undefined : fieldFor(labelIn(text))
    const [, lead = '', value = ''] = INLINE_LABEL.exec(text) ?? []
    const inline = fieldFor(labelIn(lead))
    const version = INTRODUCED.exec(text)?.[1]
    // A default that is a block of configuration is no value, and stays in the description.
    if (current === 'default' && block && !fields.default.some((held) => held.raw)) {
      current = 'description'
      fields.description.push(plainLabel(titleOf('default')), { raw: '' })
    }
    if (isComplete(current, fields[current], excerpt)) current = 'description'

    if (version) fields.introducedIn = [{ raw: version }]
    else if (labelled) {
      current = labelled
      fields[current].push({ raw: '' })
      // If no query follows after all, the label goes back to the description with its text.
      if (current === 'examples') fields.examples.push(plainLabel(text), { raw: '' })
    } else if (
      inline === 'aliases' ||
      inline === 'default' ||
      (inline === 'syntax' && /^`[^`]+`(?:\W+\p{L}*\W*`[^`]+`)*\W*$/u.test(value))
    ) {
      fields[inline].push({ raw: value })
    } else if (inline && inline !== 'examples' && inline !== 'syntax' && text.startsWith(lead)) {
      current = inline
      fields[current].push({ raw: '' }, { raw: value })
    } else if (
      labelIn(lead) === 'type' &&
      current === 'description' &&
      text.startsWith(lead) &&
      (isFunction || value.length < 40 || /^`[^`]+`$/.test(value))
    )
      fields.returnedValue.push(excerpt)
    else if (current === 'description' && !fields.syntax.length && isFunction && isSignature(excerpt, names))
      fields.syntax.push(excerpt)
    else {
      if (EMPHASIZED.test(text) && labelIn(text) !== 'type')
        current = EXAMPLE_WORD.test(text) || current === 'examples' ? 'examples' : 'description'
      if (current !== 'examples' && current !== 'syntax' && isQuery(excerpt)) {
        fields.examples.push({ raw: '' }, ...takeLeadIn(fields[current]))
        current = 'examples'
      }
      // In an entity file, a bold label such as **Parameters** would open a section that this entity cannot have.
      if (FILE_SECTIONS.some((name) => name === labelIn(text)) && EMPHASIZED.test(text))
        fields[current].push(plainLabel(text))
      else
        fields[current].push(
          block?.type === 'heading'
            ? { raw: `${'#'.repeat(Math.max(3, block.depth))} ${withoutAnchor(block.text)}` }
            : excerpt,
        )
    }
  }
  return fields
}

function plainLabel(text: string): Excerpt {
  return { raw: `${text.replace(/[*_:：]/g, '').trim()}:` }
}

/** Splits `Type: a · Default: b` into a line for each fact, and drops a line that is only an anchor. */
function factsIn(excerpt: Excerpt): Excerpt[] {
  if (excerpt.block) return [excerpt]
  const facts = excerpt.raw.split(' · ')
  if (facts.length > 1 && facts.every((fact) => INLINE_LABEL.test(fact))) return facts.map((raw) => ({ raw }))
  return ANCHOR.test(excerpt.raw) ? [] : [excerpt]
}

/** Syntax is code, aliases are a list and a default is one line. What follows them is description again. */
function isComplete(field: Field, held: Excerpt[], { raw, block }: Excerpt): boolean {
  if (!raw.trim()) return false
  if (field === 'syntax') return block?.type !== 'code' && !/^(?:[-*] +)?`[^`]+`\W*$/.test(raw)
  if (field === 'aliases') return !/^\s*(?:[-*+] |`)/.test(raw)
  return field === 'default' && held.some((excerpt) => excerpt.raw.trim())
}

function isSignature({ block }: Excerpt, names: string[]): boolean {
  if (block?.type !== 'code' || /\)\s*[=→]|^\s*SELECT\b/i.test(block.text)) return false
  const [call] = /^\s*\w+\s*\(/.test(block.text) ? callsIn(block.text, names) : []
  return call !== undefined && (call.arguments.length > 0 || !/[\d']/.test(block.text.replace(/^\s*\w+/, '')))
}

/** The line that introduces a query, such as "To round down:", goes with it. */
function takeLeadIn(excerpts: Excerpt[]): Excerpt[] {
  const last = excerpts.findLastIndex(({ raw }) => raw.trim())
  const isLeadIn =
    /^[^\s-](?:(?!\. ).){0,100}[:：]\s*$/.test(excerpts[last]?.raw ?? '') && !excerpts[last - 1]?.raw.trim()
  return isLeadIn && excerpts.slice(0, last).some(({ raw }) => raw.trim()) ? excerpts.splice(last) : []
}

function withoutLoneBullet(text: string): string {
  return text.match(/^[-*+] /gm)?.length === 1 ? text.replace(/^[-*+] +/, '') : text
}

function join(excerpts: Excerpt[]): string {
  const kept = excerpts.filter(({ raw }, index) => raw.trim() || excerpts[index - 1]?.raw.trim())
  return kept
    .map(({ raw }) => raw.trimEnd())
    .join('\n')
    .trim()
}
