// Runs a page's statements in order, as a reader who copied each example would find them to work.

import { guaranteesOf, narrowed, reachesLimit } from '../../analysis/guarantees.ts'
import { type Lineage, lineageOf } from '../../analysis/lineage.ts'
import { trackTables } from '../../analysis/made-tables.ts'
import { parseQueryTree } from '../../analysis/query-tree.ts'
import { splitName } from '../../analysis/tables-read.ts'
import { SYSTEM_DATABASE, taintOfSystemTable } from '../../analysis/taint.ts'
import { VOLATILE_FORMAT } from '../../analysis/volatile.ts'
import { type Connection, type Outcome, TYPED_FORMAT } from '../../engine/engine.ts'
import type { Output } from '../../results/compare/compare.ts'
import { isVolatile } from '../../results/compare/comparison.ts'
import { readLines, readTyped } from '../../results/table.ts'
import { READING_VERBS, type Statement } from '../../sql/statement.ts'
import { isName, quoteName, quoteString, type Token, tokenize, topLevel } from '../../sql/tokens.ts'
import type { Failure } from './lack.ts'
import type { PlannedStep } from './plan.ts'
import { CUTS_RESULTS, type PageSettings } from './settings.ts'

/** Where a statement failed, `output` holds the rows that came before the error. */
export interface Effect {
  output?: Output
  failure?: Failure
}

export interface PageSession {
  /** `step` is the one that the statement is in. */
  run(sql: string, statement: Statement, step: PlannedStep, mayThrow: boolean): Promise<Effect>
  /** The error that the engine finds in a query without running it, if it finds one. */
  analyse(sql: string): Promise<Failure | undefined>
  /** Whether this page has made a table of this name. */
  has(name: string): boolean
}

/** Formats that only draw a table. The typed format gives the same cells, with their types. */
const DRAWING_FORMAT = /^(?:Pretty(?:Compact)?(?:NoEscapes)?(?:MonoBlock)?|Vertical|TSV|TabSeparated)$/i
/** With one of these, the drawing is what the example is about. */
const DRAWING_SETTING = /format_(?:pretty|tsv)_\w+\s*=/
/** The lines of these formats are not rows, so their order is never free. */
const DOCUMENT_FORMAT = /JSON(?!.*(?:Row|Lines))|XML|Pretty|Vertical/i
const REPLACEABLE = /^(?:TABLE|VIEW|DICTIONARY|DATABASE|FUNCTION)$/
const ALREADY_EXISTS = new Set([57, 82, 387, 446, 609])
const SHOWS_CLASH = /already[ _]exists|(?:^|Code: )57\b/i

const SELECTS = /^(?:SELECT|WITH|FROM)$/

export function openPageSession(
  { run: send }: Connection,
  settings: PageSettings,
  database: () => string,
): PageSession {
  const tables = trackTables(database, askLineage)
  const made = new Map<string, { step: PlannedStep; kind: string }>()
  const names = new Set<string>()
  let showsDrawing = false
  let hasExtremes = false

  /** A table that an earlier step made gives way. A mistaken CREATE leaves it alone. */
  async function create(sql: string, { object, target, tokens }: Statement, step: PlannedStep): Promise<Outcome> {
    const isInDatabase = object !== 'DATABASE' && object !== 'FUNCTION' && tokens[1]?.key !== 'TEMPORARY'
    const name = [target?.database ?? (isInDatabase ? database() : []), target?.name ?? []]
      .flat()
      .map(quoteName)
      .join('.')
    const written = [target?.database ?? [], target?.name ?? []].flat().map(quoteName).join('.')
    const key = object === 'DATABASE' || object === 'FUNCTION' ? object + name : name
    const showsClash = SHOWS_CLASH.test(`${step.error ?? ''} ${step.recorded ?? ''}`)
    const earlier = showsClash ? undefined : made.get(key)
    const isConditional = object !== 'DATABASE' && tokens.slice(0, 5).some(({ key }) => key === 'IF')
    let outcome = await send(sql)
    const isInTheWay =
      outcome.type === 'error' ? ALREADY_EXISTS.has(outcome.code) : outcome.type === 'output' && isConditional
    if (earlier && earlier.step !== step && isInTheWay) {
      const drop = `DROP ${earlier.kind} IF EXISTS ${written}`
      if ((await send(drop)).type === 'error') await send(`${drop} SETTINGS check_table_dependencies = 0`)
      outcome = await send(sql)
    }
    const kind = tokens[1]?.key === 'TEMPORARY' ? 'TEMPORARY TABLE' : object === 'VIEW' ? 'TABLE' : object
    if (outcome.type === 'output') made.set(key, { step, kind })
    if (outcome.type === 'output' && object !== 'DATABASE') names.add(target?.name ?? '')
    return outcome
  }

  function explain(query: string): Promise<Outcome> {
    const format = formatOf(tokenize(query))
    return send(
      `EXPLAIN QUERY TREE ${format ? query.slice(0, format.start) + TYPED_FORMAT + query.slice(format.end) : query}`,
    )
  }

  /** Asks the engine which values of a query are volatile. Undefined where it cannot tell. */
  async function askLineage(query: string, isCut?: boolean): Promise<Lineage | undefined> {
    const outcome = settings.touches(CUTS_RESULTS) ? undefined : await explain(query)
    const lines = outcome?.type === 'output' ? readTyped(outcome.text, false).rows.map(([line]) => line ?? '') : []
    const [tree, tokens] = [parseQueryTree(lines), tokenize(query)]
    const taintOf = (table: string) => {
      const { database, name } = splitName(table)
      return SYSTEM_DATABASE.test(database ?? '')
        ? taintOfSystemTable(name, tokens, tables.byName)
        : tables.find({ database, name })
    }
    return tree && lineageOf(tree, taintOf, isCut)
  }

  async function outputOf(
    text: string,
    sql: string,
    statement: Statement,
    format: string | undefined,
  ): Promise<Output> {
    const hasExtras =
      hasExtremes || settings.touches(/^extremes$/) || statement.tokens.some(({ key }) => key === 'TOTALS')
    const table = format ? readLines(text, format) : readTyped(text, hasExtras)
    let guarantees = guaranteesOf(statement, table, tables.byName)
    const isInDoubt = SELECTS.test(statement.verb) && (isVolatile(guarantees) || guarantees.order === 'free')
    const lineage = isInDoubt ? await askLineage(sql, reachesLimit(statement, table)) : undefined
    if (lineage) guarantees = narrowed(guarantees, statement, table, lineage)
    if (VOLATILE_FORMAT.test(format ?? '')) guarantees.volatileRows = true
    if (DOCUMENT_FORMAT.test(format ?? '')) guarantees.order = { keys: undefined }
    return { table, guarantees }
  }

  return {
    has: (name) => names.has(name),

    async run(sql, statement, step, mayThrow) {
      const { verb, object, tokens } = statement
      const isQuery = verb === '' || READING_VERBS.has(verb)
      showsDrawing ||= verb === 'SET' && DRAWING_SETTING.test(sql)
      hasExtremes ||= /\bextremes\b/.test(sql)
      const format = isQuery ? formatOf(tokens) : undefined
      const isTyped = !format || (DRAWING_FORMAT.test(format.value) && !showsDrawing && !DRAWING_SETTING.test(sql))
      const sent =
        format && isTyped
          ? sql.slice(0, format.start) + TYPED_FORMAT + sql.slice(format.end)
          : withoutInput(sql, statement)
      const outcome = await (verb === 'CREATE' && REPLACEABLE.test(object)
        ? create(sql, statement, step)
        : send(sent, { mayThrow }))

      if (outcome.type === 'output' && !isQuery) await tables.note(sql, statement)
      const text = outcome.type === 'output' ? outcome.text : outcome.type === 'error' ? outcome.partial : ''
      return {
        failure: outcome.type === 'output' ? undefined : outcome,
        output: text ? await outputOf(text, sql, statement, isTyped ? undefined : format.value) : undefined,
      }
    },

    async analyse(sql) {
      const outcome = SELECTS.test(tokenize(sql)[0]?.key ?? '') ? await explain(sql) : undefined
      // An old engine has no such EXPLAIN, and so finds an error in any query.
      return outcome?.type === 'error' && (await explain('SELECT 1')).type === 'output' ? outcome : undefined
    },
  }
}

/** The embedded engine drops the data of `INSERT ... FROM input()`. `format()` reads the same rows on any engine. */
function withoutInput(sql: string, { verb, tokens }: Statement): string {
  const at =
    verb === 'INSERT' ? tokens.findIndex(({ key }, index) => key === 'INPUT' && tokens[index + 1]?.key === '(') : -1
  const [call, structure, close] = [tokens[at], tokens[at + 2], tokens[at + 3]]
  const clause = tokens.findIndex(({ key }, index) => index > at && key === 'FORMAT')
  const format = tokens[clause + 1]
  if (!call || structure?.type !== 'string' || !close || clause < 0 || !format) return sql
  const data = quoteString(sql.slice(format.end).trimStart())
  const source = `format(${format.value}, ${quoteString(structure.value)}, ${data})`
  return sql.slice(0, call.start) + source + sql.slice(close.end, tokens[clause]?.start)
}

/** The name in a query's FORMAT clause. */
function formatOf(tokens: Token[]): Token | undefined {
  const top = topLevel(tokens)
  return top.findLast((token, index) => {
    const [earlier = '', before, after = 'SETTINGS'] = [index - 2, index - 1, index + 1].map((at) => top[at]?.key)
    return isName(token) && before === 'FORMAT' && after === 'SETTINGS' && !/^(?:[.,]|AS|BY|SELECT|FROM)$/.test(earlier)
  })
}
