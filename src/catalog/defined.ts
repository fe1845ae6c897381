// Entities that the engine lacks, and that a `content/` file with `define: true` brings into the reference.
import { Entity, FUNCTION_KINDS, idOf, SETTING_KINDS } from './schema.ts'
import { SECTIONS } from './sections.ts'

export const DEFINABLE_KINDS: readonly string[] = [...new Set(SECTIONS.map(({ kind }) => kind))]
/** A dot joins the parts of a nested server setting: `logger.level`. */
export const DEFINABLE_NAME = /^\w+(?:\.\w+)*$/

/** One object an id, so that a watch can tell that a definition has not changed. */
const blanks = new Map<string, Entity>()

/** The entity before its file has said anything. `kind` is one of `DEFINABLE_KINDS`. */
export function blankEntity(kind: string, name: string): Entity {
  const id = idOf({ kind, name })
  const blank = blanks.get(id) ?? Entity.parse({ kind, name, origin: 'content', ...fieldsOf(kind) })
  blanks.set(id, blank)
  return blank
}

function fieldsOf(kind: string): { type: Entity['type']; category?: string } {
  if (FUNCTION_KINDS.some((other) => other === kind)) {
    return { type: 'function', category: kind === 'function' ? 'Other' : 'Aggregate Functions' }
  }
  if (SETTING_KINDS.some((other) => other === kind)) return { type: 'setting' }
  return { type: kind === 'system-table' ? 'table' : 'article' }
}
