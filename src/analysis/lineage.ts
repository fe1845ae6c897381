// Follows volatile values through a query tree, where each column names its source. Tokens know no such scope.
import type { VolatileItems } from '../results/compare/comparison.ts'
import { descendantsOf, fieldOf, listOf, partOf, type TreeNode } from './query-tree.ts'
import { holdsVolatile, type Taint } from './taint.ts'
import { countArguments, FIXED_LENGTH, IGNORES_VALUE, isVolatileCall, RANDOM_TABLE } from './volatile.ts'

/** Whether a value is volatile. For a tuple, array or map that the query builds, which of its items are. */
export type Volatility = boolean | VolatileItems

/** What is volatile in the result of a query. */
export interface Lineage {
  /** `heading` is the column's name, a space and its type. */
  columns: { heading: string; value: Volatility }[]
  rows: boolean
  shuffled: boolean
}

type Rows = Pick<Lineage, 'rows' | 'shuffled'>

const CHOOSES_ROWS = /^(?:PREWHERE|WHERE|GROUP BY|HAVING|QUALIFY|LIMIT.*|OFFSET)$/
const BUILDS = /^(?:tuple|array|map)$/
const PICKS_ITEM = /^(?:tuple|array)element$/
const IGNORES_ORDER = /^(?:count|sum|min|max|avg|uniq)/
const TAKES_TABLE_NAME = /^(?:dict|joinget)/
/** The tree hides what other table functions read, as with `view()` and `merge()`. */
const COUNTS_UP = /^(?:numbers|zeros|generate_?series)/i

export function isFree(value: Volatility | undefined): boolean {
  return typeof value === 'object' ? value.some(isFree) : value === true
}

/**
 * `taintOf` tells what is volatile in a table, given as `database.name`. `isCut` is false where the result did not
 * reach its LIMIT. Undefined where the tree does not tell.
 */
export function lineageOf(
  root: TreeNode,
  taintOf: (table: string) => Taint | undefined,
  isCut = true,
): Lineage | undefined {
  const nodes = descendantsOf(root)
  const nameOf = (node: TreeNode): string =>
    fieldOf(node, node.kind === 'FUNCTION' ? 'function_name' : 'table_function_name').toLowerCase()
  const isOpaque = (node: TreeNode): boolean =>
    node.kind === 'TABLE_FUNCTION' && !COUNTS_UP.test(nameOf(node)) && !RANDOM_TABLE.test(nameOf(node))
  if (!isQuery(root) || nodes.some(isOpaque)) return undefined
  const byId = new Map(nodes.toReversed().map((node) => [fieldOf(node, 'id'), node]))
  const settings = nodes.flatMap(({ kind, text }) => (kind === 'SETTINGS' ? text : [])).join()
  const known = new Map<TreeNode, Lineage>()

  function isCallVolatile(call: TreeNode): boolean {
    const given = partOf(call, 'PARAMETERS') ? listOf(call, 'PARAMETERS') : listOf(call, 'ARGUMENTS')
    const [literal, attribute] = given.map((node) => /^'(.*)'$/.exec(fieldOf(node, 'constant_value'))?.[1])
    const table = TAKES_TABLE_NAME.test(nameOf(call)) ? taintOf(literal ?? '') : undefined
    const read = table && attribute !== undefined && [attribute, ...(table.lookupKey ?? [])]
    const columns = table && new Set([...table.columns].filter((name) => !read || read.includes(name)))
    const count = countArguments(given.map(argumentNameOf))
    return isVolatileCall(nameOf(call), count, literal) || isTainted(table && columns && { ...table, columns })
  }

  /** `input` tells of the rows that an aggregate or a window function takes in. */
  function volatilityOf(node: TreeNode, input: Rows): Volatility {
    if (isQuery(node)) return query(node).rows || query(node).columns.some(({ value }) => isFree(value))
    if (node.kind === 'TABLE') return isTainted(taintOf(tableOf(node)))
    const expression = partOf(node, 'EXPRESSION')?.children[0]
    if (expression) return volatilityOf(expression, input)
    if (node.kind === 'COLUMN') return columnOf(byId.get(fieldOf(node, 'source_id')), fieldOf(node, 'column_name'))
    if (node.kind === 'FUNCTION') {
      const [name, given] = [nameOf(node), listOf(node, 'ARGUMENTS')]
      const inner = given[0] && (partOf(given[0], 'EXPRESSION')?.children[0] ?? given[0])
      if (IGNORES_VALUE.test(name) || (inner && FIXED_LENGTH.test(`${name} ${nameOf(inner)}`))) return false
      if (BUILDS.test(name)) return given.map((item) => volatilityOf(item, input))
      const place = PICKS_ITEM.test(name) && /^UInt64_(\d+)$/.exec(given[1] ? fieldOf(given[1], 'constant_value') : '')
      const items = place && given[0] && volatilityOf(given[0], input)
      if (place && Array.isArray(items) && !fieldOf(given[0] as TreeNode, 'result_type').startsWith('Map'))
        return partOf(given[1], 'EXPRESSION') ? isFree(items) : (items[Number(place[1]) - 1] ?? false)
      const readsRows = fieldOf(node, 'function_type') !== 'ordinary'
      if (isCallVolatile(node) || (readsRows && (input.rows || (input.shuffled && !IGNORES_ORDER.test(name)))))
        return true
    }
    return node.children.some((child) => isFree(volatilityOf(child, input)))
  }

  function columnOf(source: TreeNode | undefined, name: string): Volatility {
    if (!source) return false
    if (source.kind === 'TABLE_FUNCTION') return isCallVolatile(source) || rowsOf(source).rows
    if (source.kind === 'TABLE') {
      const taint = taintOf(tableOf(source))
      return taint !== undefined && (taint.everyColumn || holdsVolatile(taint.columns, name))
    }
    if (source.kind === 'ARRAY_JOIN') return arraysOf(source).some(isFree)
    if (!isQuery(source)) return false
    const { columns } = query(source)
    const column = columns.find(({ heading }) => heading.startsWith(`${name} `))
    return column?.value ?? columns.some(({ value }) => isFree(value))
  }

  function arraysOf(join: TreeNode): Volatility[] {
    return listOf(join, 'JOIN EXPRESSIONS').map((array) => volatilityOf(array, FIXED))
  }

  function rowsOf(node: TreeNode): Rows {
    if (isQuery(node)) return query(node)
    if (node.kind === 'TABLE') return { rows: taintOf(tableOf(node))?.rows ?? false, shuffled: false }
    if (node.kind === 'JOIN EXPRESSIONS') return FIXED
    if (node.kind === 'JOIN EXPRESSION' || node.kind === 'ARGUMENTS')
      return { rows: isFree(volatilityOf(node, FIXED)), shuffled: false }
    if (node.kind === 'TABLE_FUNCTION' && nameOf(node).endsWith('_mt') && /max_block_size/.test(settings))
      return { ...merged(node.children.map(rowsOf)), shuffled: true }
    const joined = merged(node.children.map(rowsOf))
    // PASTE JOIN pairs rows in the order in which they come.
    const isPairedByChance = node.kind === 'JOIN' && fieldOf(node, 'kind') === 'PASTE' && joined.shuffled
    const isUnfoldedByChance = node.kind === 'ARRAY_JOIN' && arraysOf(node).includes(true)
    return isPairedByChance || isUnfoldedByChance ? { ...joined, rows: true } : joined
  }

  function query(node: TreeNode): Lineage {
    // A correlated subquery refers back to the query that holds it.
    if (!known.has(node))
      known.set(node, { columns: [], ...FIXED }).set(node, isUnion(node) ? union(node) : select(node))
    return known.get(node) as Lineage
  }

  function union(node: TreeNode): Lineage {
    const branches = listOf(node, 'QUERIES').map(query)
    const columns = (branches[0]?.columns ?? []).map(({ heading }, index) => ({
      heading,
      value: branches.map((branch) => branch.columns[index]?.value ?? false).reduce(either),
    }))
    const { rows, shuffled } = merged(branches)
    const compares = fieldOf(node, 'union_mode') !== 'UNION_ALL'
    return { columns, shuffled, rows: rows || (compares && columns.some(({ value }) => isFree(value))) }
  }

  function select(node: TreeNode): Lineage {
    const from = partOf(node, 'JOIN TREE')
    const source = from ? rowsOf(from) : FIXED
    const isFreeIn = (kinds: RegExp): boolean =>
      node.children.some((part) => kinds.test(part.kind) && isFree(volatilityOf(part, source)))
    const projection = listOf(node, 'PROJECTION')
    const calls = projection.flatMap((item) => callsIn(item))
    const spreads = calls.some(
      (call) =>
        nameOf(call) === 'arrayjoin' && listOf(call, 'ARGUMENTS').some((of) => volatilityOf(of, source) === true),
    )
    const input = { rows: source.rows || spreads || isFreeIn(CHOOSES_ROWS), shuffled: source.shuffled }
    const columns = projection.map((item, index) => ({
      heading: partOf(node, 'PROJECTION COLUMNS')?.children[index]?.text ?? '',
      value: volatilityOf(item, input),
    }))
    const isOneRow =
      calls.some((call) => fieldOf(call, 'function_type') === 'aggregate') &&
      !node.children.some(({ kind }) => kind === 'GROUP BY' || kind === 'HAVING')
    if (isOneRow && !spreads) return { columns, ...FIXED }

    const sortsByChance = listOf(node, 'ORDER BY').some((key) => isFree(volatilityOf(key, input)))
    const shuffled = partOf(node, 'ORDER BY') ? sortsByChance : source.shuffled
    const picks = shuffled && node.children.some(({ kind }) => kind.startsWith('LIMIT')) && (isCut || node !== root)
    const merges = fieldOf(node, 'is_distinct') === '1' && columns.some(({ value }) => isFree(value))
    return { columns, shuffled, rows: input.rows || picks || merges }
  }

  return query(root)
}

const FIXED: Rows = { rows: false, shuffled: false }
const tableOf = (node: TreeNode): string => fieldOf(node, 'temporary_table_name') || fieldOf(node, 'table_name')
const argumentNameOf = (node: TreeNode): string | undefined =>
  fieldOf(node, 'function_name') === 'equals'
    ? listOf(node, 'ARGUMENTS').map((side) => fieldOf(side, 'identifier'))[0]
    : undefined
const isUnion = ({ kind }: TreeNode): boolean => kind === 'UNION'
const isQuery = (node: TreeNode): boolean => node.kind === 'QUERY' || isUnion(node)

/** What is volatile in a column that holds values of both kinds. */
function either(a: Volatility, b: Volatility): Volatility {
  if (!isFree(a) || !isFree(b)) return isFree(a) ? a : b
  if (typeof a !== 'object' || typeof b !== 'object' || a.length !== b.length) return true
  return a.map((item, index) => either(item ?? false, b[index] ?? false))
}

function merged(parts: readonly Rows[]): Rows {
  return { rows: parts.some(({ rows }) => rows), shuffled: parts.some(({ shuffled }) => shuffled) }
}

function isTainted(table: Taint | undefined): boolean {
  return table !== undefined && (table.rows || table.everyColumn || table.columns.size > 0)
}

/** The calls in an expression, without those of its subqueries. */
function callsIn(node: TreeNode): TreeNode[] {
  return isQuery(node) ? [] : [...(node.kind === 'FUNCTION' ? [node] : []), ...node.children.flatMap(callsIn)]
}
