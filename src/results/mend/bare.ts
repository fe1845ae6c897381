// Mends plain lines in place.
import type { Output } from '../compare/comparison.ts'
import { nearestShape } from '../compare/lines.ts'
import { bareCell } from '../draw/print.ts'
import type { Line } from '../read/asides.ts'
import { BOX_ROW, cellsOf, headerOf, jsonRowsOf, splitAtGaps, splitRemarks } from '../read/bare.ts'
import type { Part } from '../read/recorded.ts'
import { allRows, ELISION } from '../table.ts'
import { Loss } from './loss.ts'
import { planMending } from './rows.ts'
import { isChanged, keepRemarks, type Patch, remarkFor, replacing } from './text.ts'

export function mendBare(lines: readonly Line[], part: Part & { style: 'bare' }, output: Output): Patch {
  if (!output.table.format && jsonRowsOf(part.lines, output.table))
    throw new Loss('it is written as JSON, but its query names no JSON format')
  if (part.lines.some((line) => BOX_ROW.test(line)))
    throw new Loss('its box has no top border: add one, or empty the block')
  const split = splitRemarks(part.lines, output.table)
  const header = output.table.format ? 0 : headerOf(part.lines, output.table)
  const hasBlanks = allRows(output.table).some((row) => row.every((cell) => cell?.trim() === ''))
  let next = part.at[header] ?? part.end
  const from = next
  // Each row takes along the comments, blank lines and chatter above it.
  const old = split.flatMap(([text, remark], index) => {
    const at = part.at[index] ?? 0
    if (index < header || text === undefined || !(hasBlanks || text.trim())) return []
    const before = lines.slice(next, at)
    next = at + 1
    return [{ text, remark, before, line: lines[at] as Line }]
  })

  const table = nearestShape(output.table, old.length)
  const [actual, width] = [allRows(table), table.names.length]
  const cells = old.map(({ text }, index) =>
    ELISION.test(text) ? { elided: text } : cellsOf(text, width, actual[index]),
  )
  const { rows } = planMending({ names: undefined, rows: cells, extras: 0 }, { ...output, table })
  keepRemarks(
    old.map(({ remark, before }) => remark || before.map(({ text }) => text).join(' ')),
    rows,
  )

  const gaps = (width > 1 && splitAtGaps(old[0]?.text ?? '', width)) || []
  const mended = rows.flatMap((row) => {
    const [was, kept] = [old[row.from ?? -1], cells[row.from ?? -1]]
    const isWhole = !Array.isArray(kept) || kept.length === width
    if (was && isWhole && !isChanged(row)) return [...was.before, was.line]
    const own = (width > 1 && was && splitAtGaps(was.text, width)) || gaps
    const texts = row.changes.map((change, column) => {
      const text = change === undefined && Array.isArray(kept) ? (kept[column] ?? '') : bareCell(change ?? null, table)
      return column ? `${own[2 * column - 1] ?? '\t'}${text}` : text
    })
    const text = texts.join('') + remarkFor(was?.remark ?? '', row.values.at(-1))
    return [...(was?.before ?? []), ...replacing(was ? [was.line] : [], [text])]
  })
  return { from, to: next, lines: mended }
}
