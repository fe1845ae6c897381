// Reads one box, in any of the styles that clients have drawn, or that people draw by hand.

import { ELISION, type Elision, type Grid } from '../table.ts'
import { widthOf } from '../width.ts'

const TOP = /^\s*(?:[┌┏╔╭][^\n]*[─━═┐┓╗╮]|─[^\n]*─┐\s*$|\+-[^\n]*-\+\s*$)/
const BOTTOM = /^\s*(?:[└┗╚╰]|\+-[^|]*-\+\s*$)/
const RULE = /^\s*(?:[├┡┣╠╞╟┝┠][^│]*$|\+[-+=]*\+\s*$|\|[-:| ]*-[-:| ]*\|\s*$)/
const ROW = /^\s*(?:\d+\.\s*)?([│┃║|])/
const DOTTED = /^\s*(?:\.{3}|[…⋮┊┆╎])[\s.…⋮┊┆╎]*$/
const NUMBER_TIP = /(?<=[│|]) -- -?[\d.]+ \w+\s*$/
/** A top border that stops at a column's edge, because the author cut the other columns off. */
const CUT_OFF = /[┬┳][─━]*\s*(?:\.{3}|…)?$/
const GOES_ON = /[↴…]$/
const CONTINUES = /^[↳…]/
const MOST_BARS = 50

/** Where the pieces of a box stand, for changing some of them in place. */
export interface BoxLayout {
  /** The line of the top border. */
  top: number
  /** The top border's text over each column. */
  heads: string[]
  /** The line that holds the names: the top border, or a row under it. */
  namesAt: number | undefined
  /** For each row of the grid, its first line and the one after its last. */
  spans: [from: number, to: number][]
}

/** One line of a box: what comes before its first bar, its cells with all their padding, and what follows its last bar. */
export interface RowText {
  lead: string
  bar: string
  cells: string[]
  rest: string
}

export function startsBox(lines: readonly string[], index: number): boolean {
  const [line = '', next = ''] = [lines[index], lines[index + 1]]
  if (line.trimStart().startsWith('|')) return /^\s*\|.*\|\s*$/.test(line) && next.includes('|') && RULE.test(next)
  // A line with tabs is a row of tab-separated values, and no border.
  if (line.trim().includes('\t')) return false
  return TOP.test(line) && (!line.trimStart().startsWith('+') || ROW.test(next) || BOTTOM.test(next))
}

/** `end` is the first line after the box. */
export function readBox(lines: readonly string[], start: number): { grid: Grid; layout: BoxLayout; end: number } {
  const lineAt = (index: number): string => lines[index] ?? ''
  const top = lineAt(start).trim()
  const isAscii = /^[+|]/.test(top)
  const omitsColumns = CUT_OFF.test(top)
  const heads = top
    .slice(1)
    .replace(CUT_OFF, '')
    .replace(/[┐┓╗╮+|][^┐┓╗╮+|]*$/, '')
    .split(isAscii ? /(?<=-)\+(?=-)|\|/ : /[┬┳╦╤]/)
  const widths = heads.map((head) => widthOf(head))
  const cellsOf = (line: string): string[] => splitRow(line, widths).cells
  let names: string[] | undefined = heads.map((head) =>
    head.replace(isAscii ? /^-+|(?<!-)-+$/g : /^[─━═]+|(?<![─━═])[─━═]+$/g, '').trim(),
  )
  let index = start + 1
  let namesAt: number | undefined = start
  if (names.every((name) => !name)) {
    const hasHeadRow =
      ROW.test(lineAt(index)) &&
      (ROW.exec(lineAt(index))?.[1] === '┃' || (RULE.test(lineAt(index + 1)) && ROW.test(lineAt(index + 2))))
    namesAt = hasHeadRow ? index : undefined
    names = hasHeadRow ? cellsOf(lineAt(index++)).map((name) => name.trim()) : undefined
  }

  const rows: (string[] | Elision)[] = []
  const spans: BoxLayout['spans'] = []
  let open: boolean[] = []
  // A value that ends with a line break shows `↴`, and has no line after it.
  const closed = (row: (typeof rows)[number]) =>
    Array.isArray(row) ? row.map((cell) => cell.replace(/↴$/, '\n')) : row
  const finish = (end: number) => ({
    grid: { names, rows: rows.map(closed), extras: 0, omitsColumns },
    layout: { top: start, heads, namesAt, spans },
    end,
  })
  for (; index < lines.length; index++) {
    let line = lineAt(index)
    const bar = ROW.exec(line)?.[1]
    if (RULE.test(line) && (!isAscii || ROW.test(lineAt(index + 1))) && (bar !== '|' || index === start + 1)) continue
    if (BOTTOM.test(line)) return finish(index + 1)
    if (bar === '┃' && rows.length > 0) continue
    if (ELISION.test(line) || DOTTED.test(line)) {
      rows.push({ elided: line })
      spans.push([index, index + 1])
      continue
    }
    if (!bar) {
      if (!line.trim() && /^\s*(?:\d+\.\s*)?[│└]/.test(lineAt(index + 1))) continue
      break
    }
    // Older clients printed a line break in a value as it is.
    const end = endOfRow(lines, index, bar, widths.length)
    line = lines.slice(index, end + 1).join('\n')
    const from = index
    index = end

    const cells = cellsOf(line)
    const last = rows.at(-1)
    const continues =
      Array.isArray(last) && open.some((isOpen, column) => isOpen && CONTINUES.test(cells[column] ?? ''))
    if (continues) {
      for (const [column, cell] of cells.entries()) {
        if (open[column]) last[column] = `${last[column]?.slice(0, -1).trimEnd()}\n${cell.slice(1)}`
      }
    } else rows.push(cells.map((cell) => cell.replace(/^ /, '').replace(/ $/, '')))
    spans.push([(continues ? spans.pop()?.[0] : undefined) ?? from, end + 1])
    open = cells.map((cell) => GOES_ON.test(cell))
  }
  return finish(index)
}

/** The last line of the row that starts at `start`. */
function endOfRow(lines: readonly string[], start: number, bar: string, columns: number): number {
  // A value may hold a few bars. Many more mean that these are rows which all lack their last one.
  for (let index = start, bars = 0; index < lines.length && bars < 2 * columns + MOST_BARS; index++) {
    const line = (lines[index] ?? '').replace(NUMBER_TIP, '').trimEnd()
    if (index > start && BOTTOM.test(line)) return bars === columns ? index - 1 : start
    if (index > start && TOP.test(line)) break
    const own = line.split(bar).length - 1
    if (index > start && own > columns && ROW.test(line)) break
    bars += own
    if (bars > columns && line.endsWith(bar)) return index
    if (index === start && (own > columns || ELISION.test(lines[index + 1] ?? ''))) break
  }
  return start
}

/** `widths` are those of the columns, which tell a bar in a value or a remark from a border. */
export function splitRow(line: string, widths: readonly number[]): RowText {
  const [opening = '', bar = '│'] = ROW.exec(line) ?? []
  const body = line.slice(opening.length)
  let parts = body.split(bar)
  // A row that was typed by hand may have the keyboard's bar in place of the box's.
  if (parts.length <= widths.length && body.trimEnd().endsWith('|')) parts = body.split(/[│|]/)
  const row = (cells: string[], rest: string): RowText => ({ lead: opening.slice(0, -1), bar, cells, rest })
  // What follows the last bar is a remark, unless the bar itself is missing.
  const rest = parts.length > widths.length || !parts.at(-1)?.trim() ? (parts.pop() ?? '') : ''
  if (parts.length <= widths.length) return row(parts, rest)
  // A value or a remark holds a bar. Each cell takes the parts that bring it nearest to its column's width.
  const hasRemark = `${bar}${rest}`.replace(NUMBER_TIP, '').trim() !== bar
  let next = 0
  const cells = widths.map((width, column) => {
    const first = next++
    let taken = widthOf(parts[first] ?? '')
    for (const left = widths.length - column - 1; parts.length - next > left; next++) {
      const longer = taken + 1 + widthOf(parts[next] ?? '')
      if ((left > 0 || hasRemark) && Math.abs(longer - width) > Math.abs(taken - width)) break
      taken = longer
    }
    return parts.slice(first, next).join(bar)
  })
  return row(cells, [...parts.slice(next), rest].join(bar))
}
