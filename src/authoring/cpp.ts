// A function's documentation as the `FunctionDocumentation` block that the engine's source holds.
import type { Argument, FunctionEntity } from '../catalog/schema.ts'
import { enumeratorOf } from './cpp-categories.ts'

/** A compiler changes a carriage return even in a raw string, and warns of a backslash before trailing space. */
const NOT_RAW = /(?![\n\t])\p{Cc}|\\[ \t]+\n/u

/** With `suffixed`, each variable ends in the function's name, so that several blocks can share a scope. */
export function toCpp(entity: FunctionEntity, suffixed = false): string {
  const name = entity.name.replace(/\W/g, '_')
  const version = entity.introducedIn.match(/\d+/g)?.map(Number).slice(0, 3)
  const examples = entity.examples.map(({ name, query, result }) => {
    return `{\n        ${[literal(name), padded(query), padded(result ?? '')].join(',\n        ')}\n    }`
  })
  const fields = [
    ['Description', 'description', padded(describe(entity))],
    ['Syntax', 'syntax', literal(entity.syntax)],
    ['Arguments', 'arguments', argumentList(entity.arguments)],
    ['Parameters', 'parameters', argumentList(entity.parameters)],
    [
      'ReturnedValue',
      'returned_value',
      `{${literal(entity.returnedValue.description)}, ${typeList(entity.returnedValue.types)}}`,
    ],
    ['Examples', 'examples', rows(examples)],
    [
      'IntroducedIn',
      'introduced_in',
      version ? `{${version.slice(0, version[2] ? 3 : 2).join(', ')}}` : 'FunctionDocumentation::VERSION_UNKNOWN',
    ],
    ['Category', 'category', `FunctionDocumentation::Category::${enumeratorOf(entity.category)}`],
  ]
  const suffix = suffixed ? `_${name}` : ''
  return [
    `/// ${name}${entity.source ? `, in ${entity.source.replace(/[^\w./-]/g, '_')}` : ''}`,
    ...fields.map(([type, variable, value]) => `FunctionDocumentation::${type} ${variable}${suffix} = ${value};`),
    `FunctionDocumentation documentation${suffix} = {${fields.map(([, variable]) => variable + suffix).join(', ')}};\n`,
  ].join('\n')
}

/** The struct has no field for See also, or for a note on all arguments. The engine's authors put them in the description. */
function describe({ description, arguments: list, parameters, seeAlso }: FunctionEntity): string {
  const notes = [...parameters, ...list].filter(({ name }) => !name).map((note) => note.description)
  const links = seeAlso.map((item) => `- ${/^[\w./-]+$/.test(item) ? `\`${item}\`` : item}`)
  return [description, ...notes, links.length ? `See also:\n${links.join('\n')}` : ''].filter(Boolean).join('\n\n')
}

function argumentList(list: Argument[]): string {
  const named = list.filter(({ name }) => name)
  return rows(
    named.map(({ name, description, types }) => `{${literal(name)}, ${literal(description)}, ${typeList(types)}}`),
  )
}

function typeList(types: string[]): string {
  return `{${types.map(literal).join(', ')}}`
}

function rows(items: string[]): string {
  return items.length ? `{\n    ${items.join(',\n    ')}\n}` : '{}'
}

/** A literal whose text stands on lines of its own. Only for the fields that the engine trims. */
function padded(text: string): string {
  return literal(text && `\n${text}\n`)
}

export function literal(text: string): string {
  if (NOT_RAW.test(text)) {
    const octal = (character: string): string =>
      [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')
    return `std::string("${text.replace(/[\p{Cc}"\\?]/gu, octal)}", ${Buffer.byteLength(text)})`
  }
  if (!/["\\\n\t]|\?\?/.test(text)) return `"${text}"`
  let delimiter = ''
  for (let count = 0; text.includes(`)${delimiter}"`); count++) delimiter = `doc${count || ''}`
  return `R"${delimiter}(${text})${delimiter}"`
}
