// Whether a type as documentation writes it, such as `(U)Int*` or `Array(T)`, covers a type as the engine prints it.
import { listAt, type Token, tokenize } from '../../sql/tokens.ts'

interface TypeTree {
  name: string
  items: TypeTree[]
}

/** Documented names that stand for several of the engine's, or for the same type under another name. */
const FAMILIES: Record<string, RegExp> = {
  Int: /^U?Int\d/,
  Integer: /^U?Int\d/,
  UInt: /^UInt/,
  Float: /^B?Float/,
  Enum: /^Enum/,
  Interval: /^Interval/,
  Bool: /^UInt8$/,
  UInt8: /^Bool$/,
  Point: /^Tuple$/,
  Tuple: /^Point$/,
  Array: /^(?:Ring|(?:Multi)?(?:Polygon|LineString))$/,
}
const TRANSPARENT = /^(?:Nullable|LowCardinality|SimpleAggregateFunction)$/
const HAS_ELEMENT_TYPES = /^(?:Array|Map|Tuple)$/

/** `known` are the engine's type names. Any other word, such as `T` or `Any`, covers every type. */
export function covers(documented: string, actual: string, known: ReadonlySet<string>): boolean {
  function fits(wanted: TypeTree, given: TypeTree): boolean {
    const { name, items } = wanted
    const isPattern = name.includes('_OR_') || /^(?:XInt|\w+_ANY$)/.test(name)
    const isFamily = Object.hasOwn(FAMILIES, name) && FAMILIES[name]?.test(given.name)
    if (given.name === 'Nothing' || isFamily) return true
    if (isPattern) return patternOf(name).test(given.name)
    if (name === 'NULL') return false
    if (/^Decimal/.test(name)) return given.name === 'Decimal'
    if (!known.has(name) || /^(?:Geometry|Nullable|LowCardinality)$/.test(name)) return !Object.hasOwn(FAMILIES, name)
    if (name !== given.name) return false
    if (!HAS_ELEMENT_TYPES.test(name) || items.length === 0) return true
    // `Tuple(String)` and `Array(Float64, Float64)` are written for any number of such elements.
    return items.length === given.items.length
      ? items.every((item, index) => fits(item, given.items[index] as TypeTree))
      : given.items.every((element) => items.some((item) => fits(item, element)))
  }
  const spelt = documented
    .replace(/\bconst /g, '')
    .replace(/\(U\)Int/g, 'XInt')
    .replace(/\*/g, '_ANY')
    .replace(/(?<=\w)(?: *\/ *| or )(?=\w)/g, '_OR_')
  return fits(treeOf(tokenize(spelt)), treeOf(tokenize(actual)))
}

/** `XInt8_OR_16` is what `(U)Int8/16` became, to pass the lexer as one word. */
function patternOf(word: string): RegExp {
  const [first = '', ...others] = word.split('_OR_')
  const names = [first, ...others.map((other) => (/^\d/.test(other) ? first.replace(/\d+$/, other) : other))]
  const source = names
    .join('|')
    .replace(/XInt(?!\d)/g, 'XInt.*')
    .replaceAll('XInt', 'U?Int')
    .replaceAll('_ANY', '.*')
  const start = word.includes('Interval') ? '^' : '^(?!Interval)'
  return new RegExp(
    `${start}(?:${source.replace(/\bFloat\./, 'B?Float.').replace(/\bUInt\.\*|U\?Int\.\*/, '$&|Bool')})$`,
  )
}

function treeOf(tokens: readonly Token[]): TypeTree {
  // An element of a tuple may have a name before its type.
  const start = tokens[1]?.type === 'word' ? 1 : 0
  const name = tokens[start]?.value ?? ''
  const items = tokens[start + 1]?.key === '(' ? listAt(tokens, start + 2).map(treeOf) : []
  return (TRANSPARENT.test(name) && items.at(-1)) || { name, items }
}
