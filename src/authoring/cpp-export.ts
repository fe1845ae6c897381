// Makes functions ready for the engine's source, and refuses those that ClickHouse would.
import type { Catalog, FunctionEntity } from '../catalog/schema.ts'
import { type Diagnostic, didYouMean } from '../project/diagnostic.ts'
import type { Project } from '../project/project.ts'
import { toCpp } from './cpp.ts'
import { CPP_CATEGORIES } from './cpp-categories.ts'
import { siteLinksIn } from './site-links.ts'
import { standalone } from './standalone.ts'

/** A function with a fault is left out of `text` and `printed`, so that nothing unfit can be pasted. */
export function exportCpp(
  functions: readonly FunctionEntity[],
  catalog: Catalog,
  project: Project,
): { text: string; printed: FunctionEntity[]; diagnostics: Diagnostic[] } {
  const resolve = siteLinksIn(catalog)
  // A newer engine may have more categories than the table.
  const own = catalog.entities.flatMap((entity) => (entity.type === 'function' && !entity.file ? entity.category : []))
  const categories = new Set(['', ...CPP_CATEGORIES, ...own])
  const diagnostics: Diagnostic[] = []
  const blocks = functions.flatMap((entity) => {
    const faults = refusalsOf(entity, categories)
    const linked = mapProse(entity, (markdown) => resolve(markdown, (message) => faults.push(message)))
    for (const fault of new Set(faults)) {
      const message = `${entity.name} is not exported. ${fault}`
      diagnostics.push({ severity: 'error', file: entity.file ?? undefined, message })
    }
    if (faults.length) return []
    const examples = linked.examples.map((example) => standalone(example, project))
    return { entity, text: toCpp({ ...linked, examples }, functions.length > 1) }
  })
  return { text: blocks.map(({ text }) => text).join('\n'), printed: blocks.map(({ entity }) => entity), diagnostics }
}

/** The two faults of a syntax line compile, and then make every query of `system.functions` throw. */
function refusalsOf({ category, syntax }: FunctionEntity, categories: ReadonlySet<string>): string[] {
  const faults: string[] = []
  if (!categories.has(category)) {
    const advice = didYouMean(category, categories) || ` Choose one of: ${CPP_CATEGORIES.join(', ')}.`
    faults.push(`ClickHouse's source has no category "${category}".${advice}`)
  }
  if (/^\s*SELECT /i.test(syntax))
    faults.push('ClickHouse refuses a syntax that starts with SELECT. Give only the call.')
  if (syntax.endsWith(';')) faults.push('ClickHouse refuses a syntax that ends in ";". Remove it.')
  return faults
}

function mapProse(entity: FunctionEntity, change: (markdown: string) => string): FunctionEntity {
  const described = <T extends { description: string }>(item: T): T => ({
    ...item,
    description: change(item.description),
  })
  return {
    ...described(entity),
    arguments: entity.arguments.map(described),
    parameters: entity.parameters.map(described),
    returnedValue: described(entity.returnedValue),
    seeAlso: entity.seeAlso.map((item) => change(item)),
    examples: entity.examples.map((example) => {
      return { ...described(example), beforeQuery: change(example.beforeQuery), closing: change(example.closing) }
    }),
  }
}
