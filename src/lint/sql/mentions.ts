// The functions, settings, types, engines and formats that a statement names. It reads the engine's spelling of it.
import { parseStatement } from '../../sql/statement.ts'
import { depthChange, isName, listAt, type Token, topLevel } from '../../sql/tokens.ts'
import type { CallShape } from '../probe.ts'

export type Mention =
  /** `isCountable` is false where an argument may stand for several, or is a lambda. */
  | ({ kind: 'function'; isCountable: boolean } & CallShape)
  /** `owner` is whose settings the clause takes. Only those of a query and of MergeTree are listed by the engine. */
  | { kind: 'setting'; name: string; owner: 'query' | 'MergeTree' | 'other' }
  | { kind: 'table function' | 'type' | 'engine' | 'format'; name: string }

/** Statements on users, backups and the like have calls and settings of their own, which the engine does not list. */
const CHECKED =
  /^(?:SELECT|WITH|EXPLAIN|DESCRIBE|SET|INSERT|DELETE|UPDATE|OPTIMIZE|(?:CREATE|ATTACH|REPLACE|ALTER) (?:TABLE|VIEW|DICTIONARY|DATABASE|FUNCTION))\b/
const HAS_PROFILE = /^(?:CREATE|ALTER) (?:USER|ROLE|SETTINGS)$/
/** Their brackets hold no ordinary expressions. */
const OPAQUE = /^(?:CODEC|STATISTICS|SOURCE|LAYOUT|LIFETIME|RANGE|SETTINGS|disk|headers|extra_credentials|query)$/
/** The analyser takes these calls apart itself, so `system.functions` lacks them. */
const BUILT_IN = /^(?:COLUMNS|exists|untuple|grouping|lambda|REGEXP)$/i
/** Keywords that may follow a name in backquotes. Any other word there is the column's type. */
const NO_TYPE = new Set(
  `DEFAULT MATERIALIZED ALIAS EPHEMERAL CODEC COMMENT TTL ADD REMOVE MODIFY RESET SETTINGS STATISTICS FIRST AFTER NULL NOT
  PRIMARY AUTO_INCREMENT AND OR IN IS LIKE ILIKE AS ASC DESC GLOBAL TO`.split(/\s+/),
)

export function mentionsIn(normal: string): Mention[] {
  const { tokens, verb, object, target } = parseStatement(normal)
  const kind = `${verb} ${object}`
  if (HAS_PROFILE.test(kind)) {
    const start = tokens.findLastIndex(({ value }) => value === 'SETTINGS')
    return start < 2 ? [] : settingsAt(tokens, start + 1, 'query')
  }
  if (!CHECKED.test(kind)) return []
  const mentions: Mention[] = verb === 'SET' ? settingsAt(tokens, 1, 'query') : []
  const top = new Set(topLevel(tokens))
  let owner: 'query' | 'MergeTree' | 'other' = 'query'
  let isDefinition = /^(?:CREATE|ATTACH|REPLACE|ALTER)$/.test(verb)
  /** The end of the brackets around a query inside a definition, such as a projection. The definition goes on there. */
  let resumesAt: number | undefined
  for (let index = 0; index < tokens.length; index++) {
    if (resumesAt !== undefined && index >= resumesAt) [isDefinition, resumesAt] = [true, undefined]
    const token = tokens[index] as Token
    const [before = '', after] = [tokens[index - 1]?.value, tokens[index + 1]]
    const isCall = token.type === 'word' && after?.key === '(' && after.start === token.end
    const keyword = token.type === 'word' ? token.value : ''
    if (keyword === 'SELECT' && isDefinition && before === '(') resumesAt = endOfCall(tokens, index - 2)
    if (keyword === 'SELECT') [owner, isDefinition] = ['query', false]
    // The type of a query parameter, as in {ids:Array(UInt8)}, is no call.
    if (before === ':' && tokens[index - 3]?.key === '{') index = endOfCall(tokens, index)
    else if (keyword === 'SETTINGS' && !isCall) {
      // A column has settings of its own, and so has a table function, among its arguments.
      const isNested = (isDefinition && !top.has(token)) || before === ','
      mentions.push(...settingsAt(tokens, index + 1, isNested ? 'other' : owner))
    } else if (keyword === 'SETTING' && before === 'MODIFY') mentions.push(...settingsAt(tokens, index + 1, 'other'))
    else if (keyword === 'FORMAT' && top.has(token) && isName(after))
      mentions.push({ kind: 'format', name: after.value })
    else if (keyword === 'ENGINE' && after?.key === '=' && isDefinition && verb !== 'ALTER' && top.has(token)) {
      const name = tokens[index + 2]?.value ?? ''
      mentions.push({ kind: 'engine', name })
      owner = name.endsWith('MergeTree') ? 'MergeTree' : 'other'
      index = endOfCall(tokens, index + 2)
    } else if (isDefinition && token !== target?.token && declaresColumn(tokens, index)) {
      const end = endOfCall(tokens, index + 1)
      mentions.push({ kind: 'type', name: normal.slice(after?.start, tokens[end]?.end) })
      index = end
    } else if (!isCall || BUILT_IN.test(keyword) || (token === target?.token && object !== 'FUNCTION')) continue
    else if (OPAQUE.test(keyword) || before === 'TYPE' || before === 'EXECUTE') index = endOfCall(tokens, index)
    else if (isTablePlace(tokens, index) || (before === 'AS' && isDefinition && object === 'TABLE'))
      mentions.push({ kind: 'table function', name: keyword })
    else if (before !== 'AS' || object === 'FUNCTION') mentions.push(...callAt(tokens, index))
  }
  return mentions
}

function declaresColumn(tokens: readonly Token[], index: number): boolean {
  const [before, name, type] = [tokens[index - 1], tokens[index], tokens[index + 1]]
  return (
    name?.type === 'quoted' &&
    type?.type === 'word' &&
    !NO_TYPE.has(type.value) &&
    /^(?:[(,]|COLUMN|EXISTS)$/.test(before?.key ?? '')
  )
}

function isTablePlace(tokens: readonly Token[], index: number): boolean {
  const [earlier = '', before = ''] = [tokens[index - 2]?.value, tokens[index - 1]?.value]
  return /^(?:FROM|JOIN|FUNCTION|TABLE|\.)$/.test(before) && !/^(?:ARRAY|FILL|DISTINCT)$/.test(earlier)
}

function callAt(tokens: readonly Token[], index: number): Mention[] {
  const name = tokens[index]?.value ?? ''
  const end = endOfCall(tokens, index)
  const first = listAt(tokens, index + 2)
  const hasParameters = tokens[end + 1]?.key === '(' && tokens[end + 1]?.start === tokens[end]?.end
  const list = hasParameters ? listAt(tokens, end + 2) : first
  const expands = (item: Token[]): boolean =>
    item.some(
      ({ key }, at) =>
        /^(?:->|COLUMNS|UNTUPLE)$/.test(key) || (key === '*' && !/^[\w)\]]*$/.test(item[at - 1]?.key ?? '.')),
    )
  const call: Mention = {
    kind: 'function',
    name,
    parameters: hasParameters ? first.length : 0,
    arguments: list.length,
    // `APPLY quantile(0.5)` gives only the parameters.
    isCountable: !list.some(expands) && tokens[index - 1]?.value !== 'APPLY',
  }
  const [type, more] = /^(?:_?CAST|accurateCast\w*)$/i.test(name) ? (list[1] ?? []) : []
  return type?.type === 'string' && !more ? [call, { kind: 'type', name: type.value }] : [call]
}

function settingsAt(tokens: readonly Token[], from: number, owner: 'query' | 'MergeTree' | 'other'): Mention[] {
  const mentions: Mention[] = []
  for (const item of listAt(tokens, from)) {
    const [name, equals] = item
    if (!isName(name) || (equals && equals.key !== '=')) break
    mentions.push({ kind: 'setting', name: name.value, owner })
    // The list ends where another clause follows a value.
    if (topLevel(item).some(({ value, type }) => type === 'word' && /^(?:AS|SELECT|WITH|UNION|FORMAT)$/.test(value)))
      break
  }
  return mentions
}

/** The index of the bracket that closes the call at `index`, or `index` itself where no bracket follows. */
function endOfCall(tokens: readonly Token[], index: number): number {
  if (tokens[index + 1]?.key !== '(') return index
  let [end, depth] = [index + 1, 1]
  while (depth > 0 && end + 1 < tokens.length) depth += depthChange(tokens[++end] as Token)
  return end
}
