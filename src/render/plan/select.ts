import picomatch from 'picomatch'
import type { Entity } from '../../catalog/schema.ts'
import type { BuildConfig, Filter } from '../../project/build-config.ts'
import { ChdocError, type Diagnostic, didYouMean } from '../../project/diagnostic.ts'

/** What each list of a filter looks at. Categories say nothing about an entity that has none. */
const FIELDS: Record<keyof Filter, (entity: Entity) => string | undefined> = {
  kinds: (entity) => entity.kind,
  categories: (entity) => (entity.type === 'function' ? entity.category : undefined),
  names: (entity) => entity.name,
}

/** The entities that match every list of `include`, and no list of `exclude`. */
export function select(entities: Entity[], config: BuildConfig): { selected: Entity[]; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = []
  let selected = entities.filter((entity) => config.internal || entity.type !== 'function' || !entity.internal)
  for (const rule of ['include', 'exclude'] as const) {
    for (const field of Object.keys(FIELDS) as (keyof Filter)[]) {
      if (config[rule][field].length === 0) continue
      const known = [...new Set(entities.flatMap((entity) => FIELDS[field](entity) || []))]
      const matched = config[rule][field].flatMap((glob) => {
        const matches = picomatch(glob, { dot: true })
        const found = known.filter((value) => value === glob || matches(value))
        if (found.length) return found
        const owner = field === 'names' ? entities.find(({ aliases }) => aliases.includes(glob)) : undefined
        const advice = owner ? ` It is an alias of "${owner.name}".` : didYouMean(glob, known)
        const message = `build.${rule}.${field}: "${glob}" matches nothing.${advice}`
        // A misspelt `include` would remove pages that were meant to stay.
        diagnostics.push({ severity: rule === 'include' ? 'fatal' : 'warning', message })
        return []
      })
      const values = new Set(matched)
      selected = selected.filter((entity) => {
        const value = FIELDS[field](entity)
        return value === undefined || values.has(value) === (rule === 'include')
      })
    }
  }
  const categories = new Set(entities.flatMap((entity) => FIELDS.categories(entity) ?? []))
  const strays = Object.keys(config.categories).filter((name) => !categories.has(name))
  if (!selected.length && !diagnostics.length)
    throw new ChdocError('There is nothing to publish. Check build.include and build.exclude in the configuration.')
  for (const name of strays) {
    const message = `build.categories: there is no category "${name}".${didYouMean(name, categories)}`
    diagnostics.push({ severity: 'warning', message })
  }
  return { selected, diagnostics }
}
