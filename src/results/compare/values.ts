// Whether a recorded cell is the engine's value.
import { unescapeSql } from '../../sql/tokens.ts'
import { entriesOf, type Leaf, type Literal, parseLiteral } from '../read/literal.ts'
import { type Cell, ELISION } from '../table.ts'
import { ANY, type Type } from '../type.ts'

/** For each item of a tuple or array, whether it is volatile, or which of its own are. In a map, keys and values alternate. */
export type VolatileItems = readonly (boolean | VolatileItems)[]

/** The ways in which a stale result can differ from the engine's, each with its wording. */
export const SPELLINGS = {
  names: 'the column names differ',
  spaces: 'the spaces between items differ',
  quotes: 'a string is quoted another way',
  zeros: 'trailing zeros differ',
  digits: 'the last digits of a float differ',
  breaks: 'a value has its line breaks elsewhere',
  hidden: 'a value has bytes that a terminal does not show',
  order: 'the rows come in another order',
} as const

export type Spelling = keyof typeof SPELLINGS
export type Grade = 'same' | Spelling | 'differs'

const NULL = /^(?:ᴺᵁᴸᴸ|\\N|NULL|null|Null)$/
const DECIMAL = /^-?\d+(?:\.\d*)?$/
const FLOAT = /^[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan)$/i
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what a terminal hides
const HIDDEN = /[\0-\x08\x0b-\x1f\x7f-\x9f\u200b\u2060\ufeff]/g
const BRACKETS: Partial<Record<Type['kind'], string>> = { array: '[', tuple: '(', map: '{' }
const SHAPES: Partial<Record<Type['kind'], RegExp>> = {
  integer: /^-?\d+$/,
  decimal: DECIMAL,
  float: FLOAT,
  time: /^['"]?(?:\d{4}-\d\d-\d\d|-?\d+:\d\d)/,
  uuid: /^['"]?[\da-f]{8}-[\da-f]{4}-/i,
  array: /^\[/,
  tuple: /^[({]/,
  map: /^\{/,
}

/** `padded` is the cell with the spaces around it. Its `free` items may be any value of their type. */
export function gradeCell(padded: string, actual: Cell, type: Type, free?: VolatileItems): Grade {
  const grade = gradeValue(padded, actual, type, free)
  if (grade !== 'differs' || actual === null) return grade
  const visible = actual.replace(HIDDEN, '')
  if (visible !== actual && shows(padded, visible)) return 'hidden'
  const isRewrapped = wrapsAlike(padded, actual) || (padded.includes('\\n') && wrapsAlike(unescapeSql(padded), actual))
  return isRewrapped ? 'breaks' : grade
}

function gradeValue(padded: string, actual: Cell, type: Type, free: VolatileItems | undefined): Grade {
  const text = padded.trim()
  if (actual === null) return NULL.test(text) ? 'same' : 'differs'
  if (shows(padded, actual) || (text.includes('\\') && text !== '\\N' && shows(unescapeSql(padded), actual)))
    return 'same'
  // A terminal shows a tab as spaces.
  if (actual.includes('\t') && shows(tabless(padded), tabless(actual)) && !text.includes('\t')) return 'spaces'
  const recorded = parseLiteral(text)
  const isGroup = type.kind in BRACKETS || type.kind === 'json' || (type.kind === 'any' && /^[[({]/.test(actual))
  if (!recorded) return 'differs'
  if (!isGroup) {
    if (!('value' in recorded) || isNull(recorded)) return 'differs'
    return gradeLeaf(recorded, { quote: '', value: actual }, type, false)
  }
  const value = parseLiteral(actual)
  if (!value) return 'differs'
  const asJson = type.kind !== 'json' && hasNamedTuple(type) && text.includes('{') && text.includes('"')
  const grade = gradeLiteral(recorded, value, type, asJson, free)
  return grade === 'same' && !asJson && spacesIn(text) !== spacesIn(actual) ? 'spaces' : grade
}

/** Whether the cell could be some value of this type. */
export function hasShape(padded: string, type: Type): boolean {
  return NULL.test(padded.trim()) || (SHAPES[type.kind]?.test(padded.trim()) ?? true)
}

export function worse(a: Grade, b: Grade): Grade {
  return a === 'same' || b === 'differs' || (a === 'digits' && b !== 'same') ? b : a
}

/** With `asJson`, a named tuple may be an object, and JSON's quotes are no difference. */
export function gradeLiteral(
  recorded: Literal,
  actual: Literal,
  type: Type,
  asJson: boolean,
  free?: VolatileItems,
): Grade {
  if ('value' in recorded || 'value' in actual) {
    if (!('value' in recorded && 'value' in actual)) return 'differs'
    if (isNull(recorded) || isNull(actual)) return isNull(recorded) === isNull(actual) ? 'same' : 'differs'
    return gradeLeaf(recorded, actual, type, asJson)
  }
  let { items } = recorded
  if (asJson && actual.bracket === '(' && recorded.bracket === '{') {
    const entries = entriesOf(recorded)
    if (entries.some(([name], index) => name !== type.names?.[index])) return 'differs'
    items = entries.map(([, value]) => value)
  } else if (recorded.bracket !== actual.bracket && !(asJson && actual.bracket === '(')) return 'differs'
  const gap = actual.bracket === '[' ? items.findIndex(({ source }) => ELISION.test(source)) : -1
  if (gap >= 0 && items.length - 1 <= actual.items.length) {
    items = items
      .slice(0, gap)
      .concat(actual.items.slice(gap, gap + actual.items.length - items.length + 1), items.slice(gap + 1))
  }
  if (items.length !== actual.items.length) return 'differs'
  const types = type.items?.length ? type.items : [ANY]
  return items.reduce((grade: Grade, item, index) => {
    if (grade === 'differs') return grade
    const [itemType = ANY, freed] = [types[index % types.length], free?.[index]]
    if (freed === true)
      return hasShape(asJson && 'value' in item ? item.value : item.source, itemType) ? grade : 'differs'
    return worse(grade, gradeLiteral(item, actual.items[index] as Literal, itemType, asJson, freed || undefined))
  }, 'same')
}

function gradeLeaf(recorded: Leaf, actual: Leaf, { kind, tolerance }: Type, asJson: boolean): Grade {
  const [a, b] = [recorded.value, actual.value]
  const isNumber = kind === 'integer' || kind === 'decimal' || kind === 'float'
  // Quotes make a string of a number, which is another value. Only JSON quotes numbers to keep them exact.
  const changesType = isNumber ? recorded.quote !== '' : actual.quote !== '' && !recorded.quote && FLOAT.test(a)
  if (changesType && !asJson) return 'differs'
  if (a === b) return asJson || recorded.quote === actual.quote ? 'same' : 'quotes'
  if (kind === 'time') return withoutZeros(a) === withoutZeros(b) ? 'zeros' : 'differs'
  const mayBeNumber = isNumber || (kind === 'any' && asJson && !recorded.quote && !actual.quote)
  if (mayBeNumber && DECIMAL.test(a) && DECIMAL.test(b) && withoutZeros(a) === withoutZeros(b)) return 'zeros'
  if (tolerance === undefined || !FLOAT.test(a) || !FLOAT.test(b)) return 'differs'
  const [x, y] = [floatOf(a), floatOf(b)]
  const isClose = Number.isFinite(x - y) && Math.abs(x - y) <= tolerance * Math.max(Math.abs(x), Math.abs(y))
  return isClose || Object.is(x, y) ? 'digits' : 'differs'
}

/** Padding may be added to a value, but spaces that are part of it must be there. */
function shows(padded: string, actual: string): boolean {
  if (!actual.includes('\n')) return padded.trim() === actual.trim() && padded.includes(actual)
  const lines = (text: string): string => text.trim().replace(/(?<![ \t])[ \t]+$/gm, '')
  return lines(padded) === lines(actual)
}

/** Whether two values are the same once each is put on one line. */
function wrapsAlike(recorded: string, actual: string): boolean {
  // Where the engine has no line break, one that follows no bracket or comma may as well start another row.
  const isWrapped =
    actual.trim().includes('\n') || (recorded.includes('\n') && !/[^\s,([{] *\n *[^\s)\]}]/.test(recorded))
  return isWrapped && onOneLine(recorded) === onOneLine(actual)
}

function onOneLine(text: string): string {
  const lines = text.split('\n').map((line) => line.trim())
  return lines
    .filter(Boolean)
    .join('\n')
    .replace(/(?<=[([{])\n|\n(?=[)\]}])/g, '')
    .replaceAll('\n', ' ')
}

function isNull({ quote, value }: Leaf): boolean {
  return !quote && NULL.test(value)
}

function hasNamedTuple({ names, items }: Type): boolean {
  return names !== undefined || (items?.some(hasNamedTuple) ?? false)
}

function tabless(text: string): string {
  return text.replace(/[ \t]+/g, ' ')
}

function spacesIn(text: string): string {
  return text.replace(/\S/g, '')
}

function withoutZeros(text: string): string {
  return text.replace(/\.(\d*[1-9])?0*$/, (_, digits?: string) => (digits ? `.${digits}` : ''))
}

function floatOf(text: string): number {
  return Number(text.replace(/inf(inity)?/i, 'Infinity'))
}
