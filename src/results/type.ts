import { LIMITS } from '../project/limits.ts'
import { isName, listAt, type Token, tokenize } from '../sql/tokens.ts'

/** A column's type, reduced to what tells how its values may be spelled. `any` is a Variant or Dynamic. */
export interface Type {
  kind: 'integer' | 'decimal' | 'float' | 'time' | 'uuid' | 'text' | 'json' | 'any' | 'array' | 'tuple' | 'map'
  /** For a float: the relative error that its last digits may have. */
  tolerance?: number
  items?: Type[]
  /** For a named tuple. */
  names?: string[]
}

export const ANY: Type = { kind: 'any' }

const FLOAT64: Type = { kind: 'float', tolerance: 1e-12 }
const POINT: Type = { kind: 'tuple', items: [FLOAT64, FLOAT64] }
const arrayOf = (item: Type): Type => ({ kind: 'array', items: [item] })

const SIMPLE: [RegExp, Type][] = [
  [/^(U?Int\d+|Interval\w+)$/, { kind: 'integer' }],
  [/^Decimal/, { kind: 'decimal' }],
  [/^Float64$/, FLOAT64],
  [/^(Float32|BFloat16)$/, { kind: 'float', tolerance: 1e-6 }],
  [/^(Date|Time)/, { kind: 'time' }],
  [/^UUID$/, { kind: 'uuid' }],
  [/^(JSON|Object)$/, { kind: 'json' }],
  [/^(Variant|Dynamic|Geometry)$/, ANY],
  [/^Point$/, POINT],
  [/^(Ring|LineString|MultiPoint)$/, arrayOf(POINT)],
  [/^(Polygon|MultiLineString)$/, arrayOf(arrayOf(POINT))],
  [/^MultiPolygon$/, arrayOf(arrayOf(arrayOf(POINT)))],
]

export function parseType(text: string): Type {
  return typeOf(tokenize(text), 0)
}

function typeOf(tokens: Token[], depth: number): Type {
  const name = tokens[0]?.value ?? ''
  const simple = SIMPLE.find(([pattern]) => pattern.test(name))?.[1]
  if (simple || depth > LIMITS.nesting) return simple ?? ANY
  const args = listAt(tokens, 2)
  const isNamed = args.length > 0 && args.every(([, second]) => isName(second))
  const items = args.map((arg) => typeOf(isNamed ? arg.slice(1) : arg, depth + 1))
  const tuple: Type = { kind: 'tuple', items, names: isNamed ? args.map(([first]) => first?.value ?? '') : undefined }
  if (/^(Nullable|LowCardinality|SimpleAggregateFunction)$/.test(name)) return items.at(-1) ?? ANY
  if (name === 'Array' || name === 'QBit') return arrayOf(items[0] ?? ANY)
  if (name === 'Nested') return arrayOf(tuple)
  return name === 'Tuple' ? tuple : name === 'Map' ? { kind: 'map', items } : { kind: 'text' }
}
