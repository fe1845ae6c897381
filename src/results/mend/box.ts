import { groupBy } from '../../project/group.ts'
import { sameName } from '../compare/grid.ts'
import { boxLines, boxName, isRightAligned, shown } from '../draw/print.ts'
import type { Line } from '../read/asides.ts'
import { type RowText, splitRow } from '../read/box.ts'
import type { Part } from '../read/recorded.ts'
import { isElision, type Table } from '../table.ts'
import { widthOf } from '../width.ts'
import { redrawBorder } from './frame.ts'
import { remarkLost } from './loss.ts'
import type { MendedRow, Mending } from './rows.ts'
import { isChanged, remarkFor, replacing } from './text.ts'

export type BoxPart = Part & { style: 'box' }

interface Column {
  name: string
  /** Without the space on either side of a value. */
  width: number
  isRight: boolean
  /** Its name and width are as recorded, so its true cells keep their own padding. */
  isAsRecorded: boolean
}

/** A recorded row. */
export interface OldRow {
  lines: Line[]
  cells: string[]
  /** Its lines, taken apart. None for an elision. */
  texts: RowText[]
}

export function remarkedLines({ texts, cells }: OldRow): RowText[] {
  // Old clients printed a line break as it is. What follows a bar on such a line is more of the value.
  return texts.filter((text) => text.rest.trim() && (texts.length === 1 || text.cells.length === cells.length))
}

/** The remark for each line of a row that is drawn again. In a value of several lines, it stays by the same words. */
function remarksOn(drawn: readonly string[][], was: OldRow): string[] {
  const wordsOf = (cells: readonly string[]): string => cells.join('').replace(/[\s↴↳]/g, '')
  const remarks = drawn.map(() => '')
  const isAligned = was.texts.length === 1 || was.texts.length === drawn.length
  const places = new Map(was.texts.map((text, line) => [text, line]))
  const byWords = groupBy([...drawn.keys()], (line) => wordsOf(drawn[line] ?? []))
  for (const text of remarkedLines(was)) {
    const line = isAligned ? places.get(text) : byWords.get(wordsOf(text.cells))?.[0]
    if (line === undefined) throw remarkLost(text.rest)
    remarks[line] += text.rest
  }
  return remarks
}

export function mendBox(
  lines: readonly Line[],
  box: BoxPart,
  old: readonly OldRow[],
  mending: Mending,
  table: Table,
): Line[] {
  const { top, heads, namesAt, spans } = box.layout
  const { rows } = mending
  const oldCell = ({ from = -1 }: MendedRow, column: number): string | undefined =>
    old[from]?.cells[mending.columns[column] ?? -1]
  const columns = table.names.map((_, column) => columnOf(box, mending, table, column, oldCell))
  const isAsRecorded = mending.keepsColumns && columns.every((column) => column.isAsRecorded)
  const pad = (text: string, column: number, fill = ' '): string => {
    const padding = fill.repeat(Math.max(0, (columns[column]?.width ?? 0) - widthOf(text)))
    return columns[column]?.isRight ? padding + text : text + padding
  }

  const widths = heads.map((head) => widthOf(head))
  const topText = lines[top]?.text ?? ''
  const model = [...rows.map(({ from = -1 }) => old[from]), ...old].find((row) => row?.texts[0])?.texts[0]
  const { lead, bar } = model ?? { lead: /^\s*/.exec(topText)?.[0] ?? '', bar: /^\s*[+|]/.test(topText) ? '|' : '│' }
  const isNumbered = /\d/.test(lead)
  const numberOf = ({ place = 0 }: MendedRow): string => (place < table.rows.length ? `${place + 1}. ` : '')
  // Where row numbers outgrow their margin, the whole box moves to the right.
  const margin = isNumbered
    ? rows.reduce((most, row) => Math.max(most, numberOf(row).length), lead.length)
    : lead.length
  const shifted = (line: Line): Line => ({ ...line, text: line.text && ' '.repeat(margin - lead.length) + line.text })

  function borderOf(at: number): Line {
    const line = lines[at] as Line
    if (isAsRecorded) return shifted(line)
    if (at === namesAt && (at > top || bar === '|') && !/^\s*\+/.test(line.text)) {
      const head = splitRow(line.text, widths)
      const names = columns.map(({ name }, column) => ` ${pad(name, column)} `)
      return shifted({ ...line, text: [head.lead, ...names, head.rest].join(head.bar) })
    }
    const text = redrawBorder(line.text, (fill, segments) =>
      columns.map(({ name, isAsRecorded: isKept }, column) => {
        const was = segments.length === heads.length ? segments[mending.columns[column] ?? -1] : undefined
        if (isKept && was !== undefined) return was
        // In a Markdown table, colons at the ends of a rule say how its column is aligned.
        const [left, right] = [was?.[0], was?.at(-1)].map((end) => (end === ':' || end === ' ' ? end : fill))
        return `${left}${pad(at === namesAt ? name : '', column, fill)}${right}`
      }),
    )
    return shifted({ ...line, text })
  }

  function rowOf(row: MendedRow): Line[] {
    const was = old[row.from ?? -1]
    if (was?.texts.length === 0) return was.lines
    const isNumberKept = !isNumbered || row.place === undefined || was?.texts[0]?.lead.trim() === numberOf(row).trim()
    const isWhole = was?.cells.length === columns.length || row.place === undefined
    if (was && isAsRecorded && isWhole && isNumberKept && !isChanged(row)) return was.lines.map(shifted)
    const texts = columns.map((_, column) => textOf(row, column, oldCell(row, column)))
    const cellLines = boxLines(texts, pad)
    const remarks = was ? remarksOn(cellLines, was) : []
    const drawn = cellLines.map((cells, line, { length }) => {
      const padded = cells.map((cell, column) => {
        const isKept = length === 1 && columns[column]?.isAsRecorded && row.changes[column] === undefined
        return (isKept && was?.lines.length === 1 && was.texts[0]?.cells[mending.columns[column] ?? -1]) || cell
      })
      const start = isNumbered ? (line || row.place === undefined ? '' : numberOf(row)).padStart(margin) : lead
      const remark = remarks[line] ?? ''
      return [start, ...padded, isChanged(row) ? remarkFor(remark, row.values.at(-1)) : remark].join(bar)
    })
    return replacing(was?.lines ?? [], drawn)
  }

  const range = (from: number, to: number): Line[] => Array.from({ length: to - from }, (_, at) => borderOf(from + at))
  const hasBottom = box.end - 1 > (namesAt ?? top) && /^\s*[└┗╚╰+]/.test(lines[box.end - 1]?.text ?? '')
  const bodyEnd = spans.at(-1)?.[1] ?? box.end - Number(hasBottom)
  // What stands between two rows, such as a rule, stays at its height. New rows are parted as the last ones were.
  const gapAbove = (index: number): Line[] => {
    const at = Math.min(index, spans.length - 1)
    const gap = at > 0 ? range(spans[at - 1]?.[1] ?? 0, spans[at]?.[0] ?? 0) : []
    return at === index
      ? gap
      : replacing(
          [],
          gap.map(({ text }) => text),
        )
  }
  return [
    ...range(top, spans[0]?.[0] ?? bodyEnd),
    ...rows.flatMap((row, index) => [...gapAbove(index), ...rowOf(row)]),
    ...range(bodyEnd, box.end),
  ]
}

/** A cell's text without padding. Spaces at the edge of a true value may be part of it, so the engine's are put back. */
function textOf({ changes, values }: MendedRow, column: number, recorded = ''): string {
  const [change, value] = [changes[column], values[column]]
  if (change !== undefined) return shown(change)
  return value?.trim() === recorded.trim() ? shown(value) : recorded.trim()
}

/** The client cuts a long name in the middle. A new name is cut where the recorded one was. */
function cutLike(recorded: string | undefined, name: string): string {
  const [head = 0, tail = 0] = recorded?.split('⋯').map((part) => [...part].length) ?? []
  const letters = [...name]
  const isLonger = tail > 0 && letters.length > head + tail + 1 && !/[\\⋯]/.test(name)
  return isLonger ? `${letters.slice(0, head).join('')}⋯${letters.slice(-tail).join('')}` : name
}

function columnOf(
  { grid, layout }: BoxPart,
  { rows, columns }: Mending,
  table: Table,
  column: number,
  oldCell: (row: MendedRow, column: number) => string | undefined,
): Column {
  const [was = -1, actual = ''] = [columns[column], table.names[column]]
  const oldName = grid.names?.[was]
  const name = !grid.names
    ? ''
    : oldName !== undefined && sameName(oldName, actual)
      ? oldName
      : cutLike(oldName, boxName(actual))
  const widest = (texts: string[]): number =>
    texts.flatMap((text) => text.split('\n')).reduce((most, line) => Math.max(most, widthOf(line)), 0)
  const cells = grid.rows.flatMap((row) => (isElision(row) ? [] : (row[was] ?? [])))
  const needed = widest([name, ...rows.map((row) => textOf(row, column, oldCell(row, column)))])
  const oldWidth = was < 0 ? 0 : widthOf(layout.heads[was] ?? '') - 2
  const isTouched = was < 0 || name !== (oldName ?? '') || rows.some(({ changes }) => changes[column] !== undefined)
  // A column that was as narrow as its values stays so. One with room to spare keeps its width.
  const wasTight = widest([oldName ?? '', ...cells.map((cell) => cell.trim())]) >= oldWidth
  const width = !isTouched ? oldWidth : wasTight ? needed : Math.max(needed, oldWidth)
  const padded = cells.find((cell) => cell.trim() && cell.startsWith(' ') !== cell.endsWith(' '))
  const isRight = padded === undefined ? isRightAligned(table.types[column]) : padded.startsWith(' ')
  return { name, width, isRight, isAsRecorded: was >= 0 && width === oldWidth && name === (oldName ?? '') }
}
