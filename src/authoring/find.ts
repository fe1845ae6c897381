import { type Catalog, type Entity, idOf } from '../catalog/schema.ts'
import { ChdocError, didYouMean } from '../project/diagnostic.ts'

/**
 * The entity that a user means by `name`, `alias`, `system.name` or `kind/name`. Where kinds share the name, `prefer`
 * decides. `advice` ends the error where there is none.
 */
export function findEntity(catalog: Catalog, given: string, prefer?: (entity: Entity) => boolean, advice = ''): Entity {
  const wanted = given.replace(/^system\./, 'system-table/')
  const qualified = wanted.includes('/')
  const spell = (entity: Entity, name: string): string => (qualified ? idOf({ kind: entity.kind, name }) : name)
  const named = catalog.entities.filter((entity) => spell(entity, entity.name) === wanted)
  const aliased = catalog.entities.filter((entity) => entity.aliases.some((alias) => spell(entity, alias) === wanted))
  const preferred = prefer ? [named.filter(prefer), aliased.filter(prefer)] : []
  const [first, ...others] = [...preferred, named, aliased].find((found) => found.length) ?? []
  if (!first) {
    const names = catalog.entities.map((entity) => spell(entity, entity.name))
    throw new ChdocError(
      `This engine (${catalog.engine}) has nothing named "${wanted}".${didYouMean(wanted, names)}${advice}`,
    )
  }
  if (others.length) {
    throw new ChdocError(`Several things are named "${wanted}". Say which: ${[first, ...others].map(idOf).join(', ')}.`)
  }
  return first
}
