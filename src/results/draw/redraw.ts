import { placeRuns } from '../compare/align.ts'
import { compare, type Output, REMARK } from '../compare/compare.ts'
import { gradeCell } from '../compare/values.ts'
import { NUMBER_TIP } from '../read/box.ts'
import { type Part, readRecorded } from '../read/recorded.ts'
import { verticalGrid } from '../read/vertical.ts'
import { allRows, ELISION, type Grid, isElision, type Table } from '../table.ts'
import { ANY } from '../type.ts'
import { type DrawnRow, printBare, printBox, printVertical } from './print.ts'

/** A row of a box, and what stands after it. */
const REMARKED_ROW = /^(.*│)( +[^\s│][^│]*)$/

/**
 * The outputs in the style of the block that they replace, with its elisions, remarks and errors. A box where it is
 * empty.
 */
export function draw(outputs: readonly Output[], recorded = ''): string {
  const lines = recorded.split('\n')
  const parts = readRecorded(recorded)
  const results = parts.filter((part) => part.style !== 'error' && !(part.style === 'box' && part.grid.extras))
  const tables = results.filter(({ style }) => style !== 'bare')
  const models = tables.length ? tables : results
  const filled = outputs.filter(({ table }) => allRows(table).length > 0)
  const isPaired = models.length === Math.max(1, filled.length)
  const drawn = (filled.length ? filled : outputs.slice(-1)).map(({ table }, index) => {
    const model = models[index] ?? models.at(-1)
    const header =
      model?.style === 'bare' &&
      model.lines[0] === table.names.join('\t') &&
      model.lines.length > 1 &&
      String(table.names) !== String(table.rows[0])
    const rows = isPaired && model ? withElisions(table, rowsOf(model, table).slice(Number(header))) : table.rows
    if (table.format) return printBare(table, rows)
    if (model?.style === 'bare')
      return (
        printBare(table, [...(header ? [table.names] : []), ...rows, ...table.totals, ...table.extremes]) ||
        '0 rows in set.'
      )
    if (model?.style === 'vertical') return printVertical(table, rows) || '0 rows in set.'
    return withRowRemarks(printBox(table, rows, /^\s*\d+\. +│/m.test(recorded)), lines)
  })

  const isRemark = (part: Part): boolean =>
    tables.length > 0 && part.style === 'bare' && part.lines.every((line) => REMARK.test(line))
  // Without a table for each output, all of them go where the first one stood.
  const slots = isPaired ? drawn : [drawn.join(models[0]?.style === 'bare' ? '\n' : '\n\n')]
  const texts = models.length ? [] : slots
  let previous: Part | undefined
  for (const part of parts) {
    const isKept = part.style === 'error' || isRemark(part)
    const text = isKept ? lines.slice(part.start, part.end).join('\n').trimEnd() : slots[models.indexOf(part)]
    if (!text) continue
    if (previous?.end === part.start && (isRemark(part) || isRemark(previous))) texts.push(`${texts.pop()}\n${text}`)
    else texts.push(text)
    previous = part
  }
  return texts.filter(Boolean).join('\n\n') || (recorded.trim() ? 'Ok.' : '')
}

/** Results to record, all of which the comparison passes: in the old style, and for where that will not do, a box. */
export function redraw(outputs: readonly Output[], recorded = '', sql = ''): string[] {
  const asked = /(?:\bFORMAT\s+Vertical|\\G)\s*;?\s*$/i.test(sql) ? 'Row 1:\n──────' : ''
  const errors = readRecorded(recorded).flatMap(({ style, start, end }) =>
    style === 'error' ? recorded.split('\n').slice(start, end) : [],
  )
  return [...new Set([recorded || asked, errors.join('\n')].map((model) => draw(outputs, model)))].filter((text) => {
    const hidesValue = text === '0 rows in set.' && outputs.some(({ table }) => table.rows.length > 0)
    return text.trim() && !hidesValue && compare(text, outputs).verdict === 'match'
  })
}

/** A remark stays with a row whose values stay. */
function withRowRemarks(box: string, old: readonly string[]): string {
  const keyOf = (row: string): string => row.replace(/\s+/g, '')
  const remarks = new Map<string, string>()
  for (const line of old) {
    const [, row, remark] = REMARKED_ROW.exec(line.replace(NUMBER_TIP, '')) ?? []
    if (row && remark) remarks.set(keyOf(row), remark)
  }
  return remarks.size ? box.replace(/^.*│$/gm, (row) => row + (remarks.get(keyOf(row)) ?? '')) : box
}

function rowsOf(part: Part, table: Table): Grid['rows'] {
  if (part.style === 'vertical') return verticalGrid(part.rows, table.names).rows
  if (part.style === 'bare') return part.lines.map((line) => (ELISION.test(line) ? { elided: line } : line.split('\t')))
  const rows = part.style === 'box' ? part.grid.rows : []
  return rows.map((row) => (!isElision(row) && row.every((cell) => ELISION.test(cell)) ? { elided: '...' } : row))
}

function withElisions(table: Table, model: Grid['rows']): DrawnRow[] {
  if (!model.some(isElision)) return table.rows
  // A row is known by its first cell, since the others may be what is wrong.
  const places = placeRuns(
    model,
    table.rows,
    ([text = ''], [cell = null]) => gradeCell(text, cell, table.types[0] ?? ANY) !== 'differs',
  )
  let next = 0
  return model.flatMap((row): DrawnRow[] => {
    const place = isElision(row) ? -1 : (places[next++] ?? -1)
    return isElision(row) ? [row] : table.rows.slice(place, place + 1)
  })
}
