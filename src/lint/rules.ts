import { callsFunction } from '../catalog/calls.ts'
import { labelIn } from '../catalog/field-titles.ts'
import { type Argument, type Entity, type FunctionEntity, idOf } from '../catalog/schema.ts'
import { callsIn, namesIn, stem, stemsOf } from '../catalog/signature.ts'
import type { Types } from '../catalog/type-names.ts'
import { didYouMean } from '../project/diagnostic.ts'
import type { Rule } from '../project/lint-config.ts'

export interface Violation {
  rule: Rule
  /** What is at fault, such as an argument's name. `--accept` stores it, so it must survive edits elsewhere. */
  subject: string
  message: string
  /** Text to search the entity's file for, to find the line at fault. */
  near?: string
}

/** Whether an entity has each field. A field that its kind lacks is left out. */
export function fieldsOf(
  entity: Entity,
): Partial<Record<'description' | 'syntax' | 'returned-value' | 'example' | 'category', boolean>> {
  const description = Boolean(entity.description.trim())
  if (entity.type !== 'function') return { description }
  const { syntax, returnedValue, examples, category } = entity
  // Some functions are documented wholly in their description, under the usual labels.
  const labels = entity.description.match(/^(?:\*\*|#).*/gm)?.map(labelIn) ?? []
  return {
    description,
    syntax: Boolean(syntax) || labels.includes('syntax'),
    'returned-value':
      Boolean(returnedValue.description || returnedValue.types.length) || labels.includes('returnedValue'),
    example:
      examples.length > 0 || labels.includes('examples') || /^\s*```\s?sql\b[^`]*\bSELECT\b/im.test(entity.description),
    category: Boolean(category),
  }
}

export function violationsOf(entity: Entity, types: Types): Violation[] {
  const fix = entity.file ? `Add it to ${entity.file}.` : `To add it: chdoc new ${idOf(entity)}`
  const missing = Object.entries(fieldsOf(entity))
    .filter(([, present]) => !present)
    .map(([field]): Violation => {
      return { rule: `missing-${field}` as Rule, subject: '', message: `It has no ${field.replace('-', ' ')}. ${fix}` }
    })
  if (entity.type !== 'function') return missing
  return [...missing, ...mismatches(entity), ...typeFaults(entity, types), ...idleExamples(entity)]
}

function mismatches(entity: FunctionEntity): Violation[] {
  const { syntax, name } = entity
  const fault = (subject: string, message: string): Violation => ({
    rule: 'argument-mismatch',
    subject,
    message,
    near: subject,
  })
  const listed = [...entity.parameters, ...entity.arguments]
  const calls = callsIn(syntax, [name, ...entity.aliases])
  const other = /^(\w+)\(/.exec(syntax)?.[1]
  if (other && calls.length === 0) return [fault(other, `Its syntax line calls ${other}, not ${name}.`)]
  if (!syntax) return []

  const inSyntax = new Set(stemsOf(syntax))
  // An item without a name (a note, or "...") may stand for any argument, so none counts as undocumented.
  const isOpen = listed.some((item) => stemsOf(item.name).length === 0)
  const documented = new Set(listed.flatMap((item) => stemsOf(item.name)))
  const undocumented = isOpen ? [] : namesIn(calls).filter((word) => !documented.has(stem(word)) && !isKeyword(word))
  const unused = listed
    .map((item) => item.name)
    .filter((item) => stemsOf(item).length && !stemsOf(item).some((word) => inSyntax.has(word)))
  // `options...` stands for whichever arguments the syntax does not name.
  if (unused.length && undocumented.some((word) => syntax.includes(`${word}...`))) return []
  const quoted = (names: string[]): string => names.map((item) => `"${item}"`).join(', ')
  const halves = [
    unused.length ? `the syntax lacks ${quoted(unused)}` : '',
    undocumented.length ? `the arguments lack ${quoted(undocumented)}` : '',
  ].filter(Boolean)
  if (halves.length === 0) return []
  const message = `The arguments disagree with ${syntax.split('\n')[0]}: ${halves.join(', and ')}.`
  return [{ ...fault([...unused, ...undocumented].join(', '), message), near: unused[0] ?? undocumented[0] }]
}

function isKeyword(word: string): boolean {
  return /^(?:AS|BOTH|DISTINCT|FOR|FROM|IN|INTERVAL|LEADING|NULL|PLACING|TRAILING)$/.test(word)
}

/** A link to a data type in the description counts: the engine's list of types cannot express every type. */
export function isTyped({ types, description }: Argument): boolean {
  return types.length > 0 || /\]\([^()]*data-types\/|\bString literal\b/.test(description)
}

function typeFaults({ parameters, arguments: list, returnedValue }: FunctionEntity, types: Types): Violation[] {
  const named = [...parameters, ...list].filter(({ name }) => name)
  const unknown = new Set([...named, returnedValue].flatMap((item) => item.types.flatMap(types.unknownIn)))
  return [
    ...named
      .filter((item) => !isTyped(item))
      .map(
        ({ name }): Violation => ({
          rule: 'untyped-argument',
          subject: name,
          message: `"${name}" has no type.`,
          near: `\`${name}\``,
        }),
      ),
    ...[...unknown].map((word): Violation => {
      const advice = didYouMean(word, types.names) || ' If it is meant, list it under lint.types.'
      return { rule: 'unknown-type', subject: word, message: `There is no type "${word}".${advice}`, near: word }
    }),
  ]
}

/** An example that starts so, and shows no result, only prepares the next one. */
const SET_UP = /^\s*(?:--.*\s*)*(?:CREATE|DROP|INSERT|SET)\b/i

function idleExamples(entity: FunctionEntity): Violation[] {
  return entity.examples
    .filter(({ setup, query }) => !callsFunction(`${setup}\n${query}`, entity))
    .filter(({ query, result }) => result !== null || !SET_UP.test(query))
    .map(({ number, name, query }) => {
      const subject = number ? `${number}` : `"${name}"`
      return {
        rule: 'example-without-call',
        subject,
        message: `Example ${subject} never calls ${entity.name}.`,
        near: query.split('\n').at(-1),
      }
    })
}
