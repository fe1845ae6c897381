// Mends Vertical rows in place.
import type { Output } from '../compare/comparison.ts'
import { sameName, shownColumns } from '../compare/grid.ts'
import { shown } from '../draw/print.ts'
import { type Line, splitRemark } from '../read/asides.ts'
import { fieldsOf, type VerticalRow, verticalGrid } from '../read/vertical.ts'
import { allRows, isElision } from '../table.ts'
import { widthOf } from '../width.ts'
import { remarkLost } from './loss.ts'
import { type MendedRow, planMending } from './rows.ts'
import { keepRemarks, type Patch, remarkFor, replacing } from './text.ts'

const EXTRA_TITLES = { totals: ['Totals:'], extremes: ['Min:', 'Max:'] }

/** `end` is the line after the last row. */
export function mendVertical(
  lines: readonly Line[],
  recorded: readonly VerticalRow[],
  end: number,
  given: Output,
): Patch {
  const grid = verticalGrid(recorded, given.table.names)
  const output = shownColumns(grid, given)
  const { table } = output
  const actual = allRows(table)
  const fields = recorded.map((row, at) =>
    ('lines' in row ? fieldsOf(row.lines, given.table.names) : []).map((field, column) => {
      const [value, remark] = splitRemark(field.value, actual[at]?.[column] ?? '')
      return { ...field, value, remark }
    }),
  )
  const cells = grid.rows.map((row, at) => (isElision(row) ? row : (fields[at] ?? []).map(({ value }) => value)))
  const { rows, columns, keepsColumns } = planMending({ ...grid, rows: cells }, output)
  keepRemarks(
    fields.map((row) => row.map(({ remark }) => remarkFor(remark, '')).join('')),
    rows,
  )
  const dropped = fields.flatMap((row) =>
    row.filter(({ remark }, at) => remarkFor(remark, '') && !columns.includes(at)),
  )
  if (dropped[0]) throw remarkLost(dropped[0].remark)

  const from = recorded[0]?.start ?? end
  const isBlank = (at: number): boolean => !lines[at]?.text.trim()
  const endOf = (index: number): number => {
    let to = recorded[index + 1]?.start ?? end
    while (to > from && isBlank(to - 1)) to--
    return to
  }
  const indent = /^ */.exec(lines[from + 1]?.text ?? '')?.[0] ?? ''
  const keepsLabels = keepsColumns && table.names.every((name, column) => sameName(grid.names?.[column] ?? '', name))
  const labelWidth = Math.max(...table.names.map((name) => widthOf(name)))
  const titles = [...table.totals.flatMap(() => EXTRA_TITLES.totals), ...EXTRA_TITLES.extremes]

  function titleLines(place: number, old: Line[] | undefined): Line[] {
    const title = titles[place - table.rows.length] ?? `Row ${place + 1}:`
    if (old && (old.length === 0 ? rows.length === 1 : old[0]?.text.trim() === title)) return old
    return replacing(old ?? [], [indent + title, indent + '─'.repeat(title.length)])
  }

  function rowLines({ from: index = -1, place, changes }: MendedRow): Line[] {
    const row = recorded[index]
    if (place === undefined) return lines.slice(row?.start, endOf(index))
    const first = row && 'first' in row ? row.first : 0
    const body = changes.flatMap((change, column) => {
      const [field, next] = (fields[index] ?? []).slice(columns[column] === -1 ? Infinity : columns[column])
      const old = field ? lines.slice(first + field.from, first + field.to) : []
      // Elided fields stay after the one that they followed.
      const after = field ? lines.slice(first + field.to, next ? first + next.from : endOf(index)) : []
      if (keepsLabels && change === undefined) return [...old, ...after]
      const name = table.names[column] ?? ''
      const label =
        keepsLabels && field?.value
          ? `${field.name}:${/^ */.exec(field.value)?.[0]}`
          : `${name}: ${' '.repeat(labelWidth - widthOf(name))}`
      const value = change === undefined ? field?.value.trimStart() : shown(change)
      const remark = change === undefined ? field?.remark : remarkFor(field?.remark ?? '', change)
      const texts = `${label}${value}${remark}`.trimEnd().split('\n')
      return [
        ...replacing(
          old,
          texts.map((text) => indent + text),
        ),
        ...after,
      ]
    })
    return [...titleLines(place, row && lines.slice(row.start, first)), ...body]
  }

  const mended = rows.flatMap((row, index) => {
    const start = recorded[row.from ?? -1]?.start ?? from
    const hasGap = index > 0 && (start === from || isBlank(start - 1))
    return [...(hasGap ? replacing([], ['']) : []), ...rowLines(row)]
  })
  return { from, to: endOf(recorded.length - 1), lines: mended }
}
