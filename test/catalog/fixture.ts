import { stringifyCatalog } from '../../src/catalog/exported.ts'
import { Catalog } from '../../src/catalog/schema.ts'
import { project } from '../helpers.ts'

export const fn = (name, fields = {}) => ({
  type: 'function',
  kind: 'function',
  name,
  category: 'String',
  description: 'Does a thing.',
  syntax: `${name}(s, n)`,
  arguments: [
    { name: 's', types: ['String'], description: 'The text.' },
    { name: 'n', types: ['UInt8'], description: 'How many.' },
  ],
  returnedValue: { types: ['String'], description: 'New text.' },
  examples: [{ number: 1, name: 'Basic', query: `SELECT ${name}(s, 1) FROM t`, result: 'a' }],
  ...fields,
})

export const setting = (name, fields = {}) => {
  return { type: 'setting', kind: 'setting', name, description: 'A limit.', default: '1024', tier: 'Beta', ...fields }
}

export const ENTITIES = [
  ...['Array', 'Float64', 'String', 'UInt8', 'UInt16'].map((name) => {
    return { type: 'article', kind: 'data-type', name, description: 'A type.' }
  }),
  fn('pad', { aliases: ['widen'] }),
  fn('shrink'),
  fn('top', {
    kind: 'aggregate-function',
    category: 'Aggregate Functions',
    syntax: 'top(k)(s, n)',
    parameters: [{ name: 'k', types: ['UInt8'] }],
  }),
  setting('max_width'),
  setting('max_depth'),
]

export const catalogOf = (entities = ENTITIES, engine = '9.1') => stringifyCatalog(Catalog.parse({ engine, entities }))

/** A project whose engine is a small exported catalog. */
export function authored(files = {}, entities = ENTITIES) {
  const made = project({ 'catalog.json': catalogOf(entities), ...files })
  made.env.CHDOC_ENGINE = 'catalog.json'
  const entity = async (name) => JSON.parse((await made.chdoc('export', name)).stdout).entities[0]
  return { ...made, entity }
}

/** Markdown with `~~~` for fences and `´` for backticks, which a template literal cannot hold. */
export const md = (strings, ...values) =>
  String.raw({ raw: strings }, ...values)
    .replace(/^\n/, '')
    .replaceAll('~~~', '```')
    .replaceAll('´', '`')
