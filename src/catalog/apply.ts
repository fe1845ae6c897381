// How each section of an entity file changes its entity. Applying a file twice gives what applying it once gave.
import { type PageOptions, pageDirectives } from '../examples/directives.ts'
import { didYouMean, nearest, plural } from '../project/diagnostic.ts'
import type { EntityFile } from './entity-file.ts'
import { titleOf } from './field-titles.ts'
import { proseOf } from './file-examples.ts'
import type { Complain } from './file-sections.ts'
import { type Argument, compareNames, type Entity, type Example, type ReturnedValue } from './schema.ts'

export interface Context {
  /** A translation's description stands in for the English one. */
  isTranslation: boolean
  categories: ReadonlySet<string>
  complain: Complain
}

export function applyFile(entity: Entity, source: EntityFile, context: Context): Entity {
  const { front, lines, file } = source
  const { complain, categories } = context
  const base = <T>(section: (typeof front.replace)[number], items: T[]): T[] =>
    front.replace.includes(section) ? [] : items
  const replaced = source.description && (context.isTranslation || front.replace.includes('description'))
  const common = {
    file,
    description: replaced ? source.description : extend(entity.description, source.description),
    introducedIn: front.introduced_in ?? entity.introducedIn,
    aliases: [...new Set([...entity.aliases, ...front.aliases])].sort(compareNames),
    seeAlso: [...new Set([...base('see_also', entity.seeAlso), ...source.seeAlso])],
    examples: mergeExamples(entity, source, complain),
  }
  const isOwnSetting = entity.type === 'setting' && entity.origin === 'content'
  for (const key of ['type', 'default'] as const) {
    if (front[key] !== undefined && !isOwnSetting)
      complain(lines[key] ?? 1, `Only a setting with "define: true" takes its ${key} from its file. Remove this key.`)
  }
  if (entity.type !== 'function') {
    for (const section of ['syntax', 'arguments', 'parameters', 'returnedValue'] as const) {
      const line = lines[section]
      if (line)
        complain(line, `Only a function has "${titleOf(section)}". Put this in the description, under another heading.`)
    }
    if (front.category) complain(lines.category ?? 1, 'Only a function has a category. Remove this key.')
    if (entity.type !== 'setting') return { ...entity, ...common }
    const [valueType, value] = [front.type ?? entity.valueType, String(front.default ?? entity.default)]
    return { ...entity, ...common, valueType, default: value }
  }

  const category = front.category ?? entity.category
  // A new category is welcome, unless it is a typo of an existing one, which would split that page in two.
  const meant = categories.has(category)
    ? undefined
    : nearest(
        category,
        [...categories].filter((name) => name.length > 4 || name.toLowerCase() === category.toLowerCase()),
      )
  if (meant) complain(lines.category ?? 1, `Unknown category "${category}". Did you mean "${meant}"?`)
  const syntax = source.syntax || entity.syntax
  const mergeList = (section: 'arguments' | 'parameters'): Argument[] => {
    const known = base(section, entity[section])
    const names = known.map(({ name }) => name)
    const added = source[section].filter(({ name }) => !names.includes(name))
    for (const { name, line } of known.length ? added : []) {
      if (!name || name.match(/\w+/g)?.some((word) => syntax.match(/\w+/g)?.includes(word))) continue
      const advice = didYouMean(name, names) || ` The engine has: ${names.join(', ')}.`
      complain(
        line,
        `"${name}" is not in the syntax.${advice} To rename, add "replace: [${section}]" to the front matter.`,
      )
    }
    const fresh = added.map(({ name, types, description }) => ({ name, types, description }))
    return [
      ...fresh.filter(({ name }) => !name),
      ...known.map((item) =>
        overlay(
          item,
          source[section].find(({ name }) => name === item.name),
        ),
      ),
      ...fresh.filter(({ name }) => name),
    ]
  }
  const [parameters, returnedValue] = [mergeList('parameters'), overlay(entity.returnedValue, source.returnedValue)]
  return { ...entity, ...common, category, syntax, arguments: mergeList('arguments'), parameters, returnedValue }
}

function extend(text: string, addition: string): string {
  if (!text || !addition) return text || addition
  return `\n\n${text}\n\n`.includes(`\n\n${addition}\n\n`) ? text : `${text}\n\n${addition}`
}

function overlay<T extends ReturnedValue>(item: T, given: ReturnedValue | undefined): T {
  return {
    ...item,
    types: given?.types.length ? given.types : item.types,
    description: given?.description || item.description,
  }
}

function mergeExamples(entity: Entity, { examples, front, file }: EntityFile, complain: Complain): Example[] {
  const isKept = ({ number, file: from }: Example): boolean =>
    !front.replace.includes('examples') && (number !== null || from !== file)
  const merged = entity.examples.filter(isKept)
  for (const { action, line, ...example } of examples) {
    const directives =
      action === 'setup' ? example.directives : [...fileDirectives(front.chdoc ?? {}), ...example.directives]
    const own: Example = { ...example, directives, status: 'recorded', file }
    const index = merged.findIndex(({ number }) => number === example.number)
    const target = merged[index]
    if (action === 'add') merged.push(own)
    else if (target && action === 'setup') merged[index] = { ...target, ...proseOf(own), setup: own.setup, directives }
    else if (target) merged[index] = { ...own, name: own.name || target.name }
    else {
      const count = plural(merged.filter(({ number }) => number).length, 'example')
      complain(
        line,
        `There is no example ${example.number}: ${entity.name} has ${count} from the engine. To add one, give the heading another name.`,
      )
    }
  }
  return merged
}

/** The `chdoc:` key of the front matter, as the directives that say the same of one example. */
function fileDirectives(options: PageOptions): string[] {
  const directives = pageDirectives(options)
  // A string is a mistake in the options, which `verify` reports.
  if (typeof directives === 'string') return []
  const pairs = Object.entries(directives.settings ?? {}).map(([name, value]) => `${name}=${value}`)
  return [
    ...(directives.skip ? [`skip ${directives.skip}`] : []),
    ...(pairs.length ? [`settings ${pairs.join(', ')}`] : []),
    ...[options.fixture ?? []].flat().map((name) => `fixture ${name}`),
  ]
}
