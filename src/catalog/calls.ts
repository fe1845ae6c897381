import { isName, tokenize } from '../sql/tokens.ts'
import type { FunctionEntity } from './schema.ts'

/** The operators and keywords that the parser turns into a call of each function. Any one of them counts as a call. */
const OPERATORS = new Map(
  Object.entries({
    and: 'AND',
    array: '[',
    arrayElement: '[',
    arrayJoin: 'JOIN',
    caseWithExpression: 'CASE',
    CAST: '::',
    concat: '||',
    divide: '/',
    equals: '= ==',
    globalIn: 'GLOBAL',
    globalNotIn: 'GLOBAL',
    greater: '>',
    greaterOrEquals: '>=',
    if: '? CASE',
    ilike: 'ILIKE',
    in: 'IN',
    intDiv: 'DIV',
    isDistinctFrom: 'DISTINCT',
    isNotDistinctFrom: '<=> DISTINCT',
    isNotNull: 'IS',
    isNull: 'IS',
    less: '<',
    lessOrEquals: '<=',
    like: 'LIKE',
    match: 'REGEXP',
    minus: '-',
    modulo: '% MOD',
    multiIf: 'CASE',
    multiply: '*',
    negate: '-',
    not: 'NOT',
    notEquals: '!= <>',
    notILike: 'ILIKE',
    notIn: 'IN',
    notLike: 'LIKE',
    or: 'OR',
    plus: '+',
    trimBoth: 'TRIM',
    trimLeft: 'LEADING',
    trimRight: 'TRAILING',
    tupleElement: '.',
  }),
)
const BY_INTERVAL = /^toInterval|^(?:add|subtract)[A-Z][a-z]+s$/
export const COMBINATORS =
  /^(?:If|Array|Map|SimpleState|State|Merge|ForEach|Distinct|OrDefault|OrNull|Resample|Tuple|ArgM(?:in|ax))*$/

/** Whether SQL uses a function: by its name or an alias, with combinators, or through its operator. */
export function callsFunction(sql: string, { name, aliases, kind }: FunctionEntity): boolean {
  const operators = BY_INTERVAL.test(name) ? ['INTERVAL'] : (OPERATORS.get(name)?.split(' ') ?? [])
  return tokenize(sql).some((token, index, tokens) => {
    if (operators.includes(token.key)) return true
    // arrayReduce and its like take an aggregate function by name.
    if (token.type === 'string') return kind === 'aggregate-function' && token.value.split('(')[0] === name
    const next = tokens[index + 1]?.key
    // Only standard SQL's functions, such as CURRENT_DATE, can be called without brackets.
    if (!isName(token) || (next !== '(' && !/^(?:CURRENT_|LOCALTIME|SESSION_USER)/.test(token.key))) return false
    return [name, ...aliases].some((known) => {
      const rest = token.value.slice(known.length)
      const combined = kind === 'aggregate-function' ? COMBINATORS.test(rest) : !rest
      return combined && token.value.toLowerCase().startsWith(known.toLowerCase())
    })
  })
}
