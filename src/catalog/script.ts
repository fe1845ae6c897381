import { addDirective, type Directives } from '../examples/directives.ts'
import type { Script, Step } from '../examples/script.ts'
import { type Entity, type Example, idOf } from './schema.ts'

/** An entity as work for the engine: its prose, then its structured examples. */
export function scriptOfEntity(entity: Entity, prose: readonly Step[]): Script {
  const id = idOf(entity)
  const structured = entity.examples.flatMap((example): Step[] => {
    const { number, file, setup, query, result, directives: texts } = example
    if (number === null) return []
    let directives: Directives = {}
    for (const text of texts) {
      const read = addDirective(directives, text)
      directives = typeof read === 'string' ? { skip: 'its directive is mistaken' } : read
    }
    if (setup) directives.setup = [...(directives.setup ?? []), { sql: commented(example) }]
    // One that `content/` replaces still runs here for its effects, which a later example may need.
    return [
      { id: file ? undefined : `${id}#${number}`, line: null, sql: query, recorded: result, directives, inputs: [] },
    ]
  })
  const category = entity.type === 'function' ? entity.category || entity.kind : entity.kind
  return { id, file: null, source: entity.source, category, directives: {}, steps: [...prose, ...structured] }
}

/** The set-up with its prose as comments. Stored records hold a fingerprint of it in this form. */
function commented({ description, beforeQuery, setup }: Example): string {
  const lines = `${description}\n${beforeQuery}`.split('\n').filter(Boolean)
  return [...lines.map((line) => `-- ${line}`), setup].join('\n')
}
