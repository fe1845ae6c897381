import { addDirective, type Directives } from '../examples/directives.ts'
import type { Script, Step } from '../examples/script.ts'
import { type Entity, idOf } from './schema.ts'

/** An entity as work for the engine: its prose, then its structured examples. */
export function scriptOfEntity(entity: Entity, prose: readonly Step[]): Script {
  const id = idOf(entity)
  const structured = entity.examples.flatMap(({ number, file, setup, query, result, directives: texts }): Step[] => {
    if (number === null) return []
    let directives: Directives = {}
    for (const text of texts) {
      const read = addDirective(directives, text)
      directives = typeof read === 'string' ? { skip: 'its directive is mistaken' } : read
    }
    if (setup) directives.setup = [...(directives.setup ?? []), { sql: setup }]
    // One that `content/` replaces still runs here for its effects, which a later example may need.
    return [
      { id: file ? undefined : `${id}#${number}`, line: null, sql: query, recorded: result, directives, inputs: [] },
    ]
  })
  const category = entity.type === 'function' ? entity.category || entity.kind : entity.kind
  return { id, file: null, source: entity.source, category, directives: {}, steps: [...prose, ...structured] }
}
