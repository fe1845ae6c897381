// Mends one false cell. The items that its author elided stay elided, and volatile ones stay as they are.
import type { VolatileItems } from '../compare/values.ts'
import { type Literal, parseLiteral } from '../read/literal.ts'
import { type Cell, ELISION } from '../table.ts'
import { Loss } from './loss.ts'

const DOTS = /\.{3}|…|⋯/

export function mendItems(text: string, cell: Cell, free: VolatileItems | undefined): Cell {
  if (cell === null || !(free || DOTS.test(text))) return cell
  const [recorded, actual] = [parseLiteral(text), parseLiteral(cell)]
  const mended = recorded && actual && 'items' in actual ? mendLiteral(recorded, actual, free) : cell
  // Where the engine's value is no longer than the recorded one, the dots hide nothing that is worth eliding.
  if (DOTS.test(text) && !DOTS.test(mended) && mended.length > text.trim().length)
    throw new Loss(`the value "${text.trim().slice(0, 60)}" is shortened by hand`)
  return mended
}

function mendLiteral(recorded: Literal, actual: Literal, free: VolatileItems | boolean | undefined): string {
  if (free === true) return recorded.source
  if (!('items' in recorded && 'items' in actual) || recorded.bracket !== actual.bracket) return actual.source
  const gap = actual.bracket === '[' ? recorded.items.findIndex(({ source }) => ELISION.test(source)) : -1
  const elided = actual.items.length - recorded.items.length + 1
  if (gap < 0 ? elided !== 1 : elided < 1) return actual.source
  const items = recorded.items.map((item, index) => {
    const place = gap >= 0 && index > gap ? index + elided - 1 : index
    const own = free ? free[place] : undefined
    return index === gap ? item.source : mendLiteral(item, actual.items[place] as Literal, own)
  })
  const separator = (index: number): string => (index === 0 ? '' : actual.bracket === '{' && index % 2 ? ':' : ',')
  return `${actual.bracket}${items.map((item, index) => separator(index) + item).join('')}${actual.source.at(-1)}`
}
