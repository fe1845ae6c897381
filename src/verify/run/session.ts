// Runs a page's statements in order, as a reader who copied each example would find them to work.

import { guaranteesOf } from '../../analysis/guarantees.ts'
import { type MadeTables, noteStatement } from '../../analysis/tables.ts'
import { VOLATILE_FORMAT } from '../../analysis/volatile.ts'
import { type Connection, type Outcome, TYPED_FORMAT } from '../../engine/engine.ts'
import type { Output } from '../../results/compare/compare.ts'
import { readLines, readTyped } from '../../results/table.ts'
import { READING_VERBS, type Statement } from '../../sql/statement.ts'
import { isName, quoteName, quoteString, type Token, topLevel } from '../../sql/tokens.ts'
import type { Failure } from './damage.ts'
import type { PlannedStep } from './plan.ts'

export interface PageSession {
  /** `step` is the one that the statement is in. The rows that came before an error are output too. */
  run(sql: string, statement: Statement, step: PlannedStep): Promise<{ output?: Output; failure?: Failure }>
  /** Runs one of chdoc's statements on the page's behalf. */
  send(sql: string): Promise<Outcome>
  /** Applies settings, whose values are SQL. */
  set(settings: Record<string, string>): Promise<Failure | undefined>
  /** The values that these settings now have, for `set` to put back. */
  current(names: string[]): Promise<Record<string, string>>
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

export function openPageSession({ run: send }: Connection): PageSession {
  const tables: MadeTables = new Map()
  const made = new Map<string, { step: PlannedStep; drop: string }>()
  let showsDrawing = false
  let hasExtremes = false

  /** A table that an earlier step made gives way. A mistaken CREATE leaves it alone. */
  async function create(sql: string, { object, target, tokens }: Statement, step: PlannedStep): Promise<Outcome> {
    const name = [target?.database ?? [], target?.name ?? []].flat().map(quoteName).join('.')
    const key = object === 'DATABASE' || object === 'FUNCTION' ? object + name : name
    const showsClash = SHOWS_CLASH.test(`${step.error ?? ''} ${step.recorded ?? ''}`)
    const earlier = showsClash ? undefined : made.get(key)
    const isConditional = object !== 'DATABASE' && tokens.slice(0, 5).some(({ key }) => key === 'IF')
    let outcome = await send(sql)
    const isInTheWay =
      outcome.type === 'error' ? ALREADY_EXISTS.has(outcome.code) : outcome.type === 'output' && isConditional
    if (earlier && earlier.step !== step && isInTheWay) {
      if ((await send(earlier.drop)).type === 'error')
        await send(`${earlier.drop} SETTINGS check_table_dependencies = 0`)
      outcome = await send(sql)
    }
    const kind = tokens[1]?.key === 'TEMPORARY' ? 'TEMPORARY TABLE' : object === 'VIEW' ? 'TABLE' : object
    if (outcome.type === 'output') made.set(key, { step, drop: `DROP ${kind} IF EXISTS ${name}` })
    return outcome
  }

  function outputOf(text: string, statement: Statement, format: string | undefined): Output {
    const hasExtras = hasExtremes || statement.tokens.some(({ key }) => key === 'TOTALS')
    const table = format ? readLines(text, format) : readTyped(text, hasExtras)
    const guarantees = guaranteesOf(statement, table, tables)
    if (VOLATILE_FORMAT.test(format ?? '')) guarantees.volatileRows = true
    if (DOCUMENT_FORMAT.test(format ?? '')) guarantees.order = { keys: undefined }
    return { table, guarantees }
  }

  return {
    send,
    has: (name) => made.has(quoteName(name)),

    async run(sql, statement, step) {
      const { verb, object, tokens } = statement
      const isQuery = verb === '' || READING_VERBS.has(verb)
      showsDrawing ||= verb === 'SET' && DRAWING_SETTING.test(sql)
      hasExtremes ||= /\bextremes\b/.test(sql)
      const format = isQuery ? formatOf(tokens) : undefined
      const isTyped = !format || (DRAWING_FORMAT.test(format.value) && !showsDrawing && !DRAWING_SETTING.test(sql))
      const sent = format && isTyped ? sql.slice(0, format.start) + TYPED_FORMAT + sql.slice(format.end) : sql
      const outcome = await (verb === 'CREATE' && REPLACEABLE.test(object) ? create(sql, statement, step) : send(sent))

      if (outcome.type === 'output') noteStatement(tables, statement)
      const text = outcome.type === 'output' ? outcome.text : outcome.type === 'error' ? outcome.partial : ''
      return {
        failure: outcome.type === 'output' ? undefined : outcome,
        output: text ? outputOf(text, statement, isTyped ? undefined : format.value) : undefined,
      }
    },

    async set(settings) {
      const pairs = Object.entries(settings).map(([name, value]) => `${name} = ${value}`)
      hasExtremes ||= 'extremes' in settings
      const outcome = pairs.length ? await send(`SET ${pairs.join(', ')}`) : undefined
      return outcome?.type === 'output' ? undefined : outcome
    },

    async current(names) {
      const listed = names.map(quoteString).join(', ')
      const outcome = listed
        ? await send(`SELECT name, value FROM system.settings WHERE name IN (${listed})`)
        : undefined
      const rows = outcome?.type === 'output' ? readTyped(outcome.text, hasExtremes).rows : []
      return Object.fromEntries(rows.map(([name, value]) => [name, quoteString(value ?? '')]))
    },
  }
}

/** The name in a query's FORMAT clause. */
function formatOf(tokens: Token[]): Token | undefined {
  const top = topLevel(tokens)
  return top.findLast((token, index) => {
    const [earlier = '', before, after = 'SETTINGS'] = [index - 2, index - 1, index + 1].map((at) => top[at]?.key)
    return isName(token) && before === 'FORMAT' && after === 'SETTINGS' && !/^(?:[.,]|AS|BY|SELECT|FROM)$/.test(earlier)
  })
}
