// Mends a result that stands in one box or several, by sharing its rows out among them.
import type { Output } from '../compare/comparison.ts'
import { shownColumns } from '../compare/grid.ts'
import { nearestShape } from '../compare/lines.ts'
import { joinBoxes } from '../compare/sections.ts'
import type { Line } from '../read/asides.ts'
import { splitRow } from '../read/box.ts'
import { allRows, isElision } from '../table.ts'
import { widthOf } from '../width.ts'
import { type BoxPart, mendBox, type OldRow, remarkedLines } from './box.ts'
import { type MendedRow, planMending } from './rows.ts'
import { keepRemarks, type Patch } from './text.ts'

/** Undefined where totals or extremes have come or gone, which takes drawing the result anew. */
export function mendBoxes(lines: readonly Line[], boxes: readonly BoxPart[], given: Output): Patch[] | undefined {
  const grid = joinBoxes(boxes)
  const output = shownColumns(grid, given)
  const hasLinesAsRows = output.table.names.length === 1 && output.table.rows.length === 1
  const table = hasLinesAsRows ? nearestShape(output.table, grid.rows.length) : output.table
  const extras = allRows(table).length - table.rows.length
  if (grid.extras !== extras && (grid.extras > 0 || grid.rows.length !== allRows(table).length)) return undefined
  const mending = planMending(grid, { ...output, table })

  // A row stays in its box, and a new one joins the row before it.
  const homes = boxes.flatMap((box, index) => box.grid.rows.map(() => index))
  const shares = boxes.map((): MendedRow[] => [])
  const lastPlain = Math.max(
    0,
    boxes.findLastIndex((box) => !box.grid.extras),
  )
  let home = 0
  for (const row of mending.rows) {
    const extra = grid.extras ? (row.place ?? -1) - table.rows.length : -1
    if (extra >= 0) home = homes[homes.length - extras + extra] ?? home
    else home = Math.min(lastPlain, Math.max(home, homes[row.from ?? -1] ?? 0))
    shares[home]?.push(row)
  }
  const old = boxes.flatMap(({ grid: { rows }, layout: { heads, spans } }) => {
    const widths = heads.map((head) => widthOf(head))
    return spans.map(([from, to], index): OldRow => {
      const [own, row] = [lines.slice(from, to), rows[index]]
      const texts = isElision(row) ? [] : own.map(({ text }) => splitRow(text, widths))
      return { lines: own, cells: Array.isArray(row) ? row : [], texts }
    })
  })
  keepRemarks(
    old.map((row) => remarkedLines(row).reduce((all, { rest }) => all + rest, '')),
    mending.rows,
  )
  return boxes.map((box, index) => {
    const rows = shares[index] ?? []
    const from = box.layout.top
    if (rows.length === 0 && (index > 0 || shares[lastPlain]?.length)) return { from, to: box.end, lines: [] }
    return { from, to: box.end, lines: mendBox(lines, box, old, { ...mending, rows }, table) }
  })
}
