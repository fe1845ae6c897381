// Reads one box, in any of the styles that clients have drawn, or that people draw by hand.

import { ELISION, type Elision, type Grid } from '../table.ts'
import { widthOf } from '../width.ts'

const TOP = /^\s*(?:[┌┏╔╭][^\n]*[─━═┐┓╗╮]|─[^\n]*─┐\s*$|\+-[^\n]*-\+\s*$)/
const BOTTOM = /^\s*(?:[└┗╚╰]|\+-[^|]*-\+\s*$)/
const RULE = /^\s*(?:[├┡┣╠╞╟┝┠][^│]*$|\+[-+=]*\+\s*$|\|[-:| ]*-[-:| ]*\|\s*$)/
const ROW = /^\s*(?:\d+\.\s*)?([│┃║|])/
const DOTTED = /^\s*(?:\.{3}|[…⋮┊┆╎])[\s.…⋮┊┆╎]*$/
export const NUMBER_TIP = /(?<=[│|]) -- -?[\d.]+ \w+\s*$/
/** A comment that Docusaurus takes out of the block. */
const HIGHLIGHT = /^\s*(?:#|--|\/\/) highlight-(?:next-line|start|end)\s*$/
const GOES_ON = /[↴…]$/
const CONTINUES = /^[↳…]/

export function startsBox(lines: readonly string[], index: number): boolean {
  const [line = '', next = ''] = [lines[index], lines[index + 1]]
  if (line.trimStart().startsWith('|')) return /^\s*\|.*\|\s*$/.test(line) && next.includes('|') && RULE.test(next)
  return TOP.test(line) && (!line.trimStart().startsWith('+') || ROW.test(next) || BOTTOM.test(next))
}

/** `end` is the first line after the box. */
export function readBox(lines: readonly string[], start: number): { grid: Grid; end: number } {
  const lineAt = (index: number): string => lines[index] ?? ''
  const top = lineAt(start).trim()
  const isAscii = /^[+|]/.test(top)
  const heads = top
    .slice(1)
    .replace(/[┐┓╗╮+|][^┐┓╗╮+|]*$/, '')
    .split(isAscii ? /(?<=-)\+(?=-)|\|/ : /[┬┳╦╤]/)
  const widths = heads.map((head) => widthOf(head))
  const cellsOf = (line: string): string[] => splitRow(line, widths)
  let names: string[] | undefined = heads.map((head) =>
    head.replace(isAscii ? /^-+|(?<!-)-+$/g : /^[─━═]+|(?<![─━═])[─━═]+$/g, '').trim(),
  )
  let index = start + 1
  if (names.every((name) => !name)) {
    const hasHeadRow =
      ROW.test(lineAt(index)) &&
      (ROW.exec(lineAt(index))?.[1] === '┃' || (RULE.test(lineAt(index + 1)) && ROW.test(lineAt(index + 2))))
    names = hasHeadRow ? cellsOf(lineAt(index++)).map((name) => name.trim()) : undefined
  }

  const rows: (string[] | Elision)[] = []
  let open: boolean[] = []
  // A value that ends with a line break has the mark, and no line after it.
  const closed = (row: (typeof rows)[number]) =>
    Array.isArray(row) ? row.map((cell) => cell.replace(/↴$/, '\n')) : row
  const finish = (end: number) => ({ grid: { names, rows: rows.map(closed), extras: 0 }, end })
  for (; index < lines.length; index++) {
    let line = lineAt(index)
    const bar = ROW.exec(line)?.[1]
    if (RULE.test(line) && (!isAscii || ROW.test(lineAt(index + 1))) && (bar !== '|' || index === start + 1)) continue
    if (BOTTOM.test(line)) return finish(index + 1)
    if ((bar === '┃' && rows.length > 0) || HIGHLIGHT.test(line)) continue
    if (ELISION.test(line) || DOTTED.test(line)) {
      rows.push({ elided: line })
      continue
    }
    if (!bar) {
      if (!line.trim() && /^\s*(?:\d+\.\s*)?[│└]/.test(lineAt(index + 1))) continue
      break
    }
    // Older clients printed a line break in a value as it is.
    const end = endOfRow(lines, index, bar, widths.length)
    line = lines.slice(index, end + 1).join('\n')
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
    open = cells.map((cell) => GOES_ON.test(cell))
  }
  return finish(index)
}

function endOfRow(lines: readonly string[], start: number, bar: string, columns: number): number {
  for (let index = start, bars = 0; index < lines.length; index++) {
    const line = (lines[index] ?? '').replace(NUMBER_TIP, '').trimEnd()
    if (index > start && (BOTTOM.test(line) || TOP.test(line))) break
    const own = line.split(bar).length - 1
    if (index > start && own > columns && ROW.test(line)) break
    bars += own
    if (bars > columns && line.endsWith(bar)) return index
  }
  return start
}

function splitRow(line: string, widths: readonly number[]): string[] {
  const [lead = '', bar = '│'] = ROW.exec(line) ?? []
  const parts = line.slice(lead.length).replace(NUMBER_TIP, '').split(bar)
  // What follows the last bar is a remark, unless the bar itself is missing.
  if (parts.length > widths.length || !parts.at(-1)?.trim()) parts.pop()
  if (parts.length <= widths.length) return parts
  // A value holds a bar. Each cell takes the parts that bring it nearest to its column's width.
  let next = 0
  return widths.map((width, column) => {
    let cell = parts[next++] ?? ''
    for (const left = widths.length - column - 1; parts.length - next > left; ) {
      const longer = `${cell}${bar}${parts[next]}`
      if (left > 0 && Math.abs(widthOf(longer) - width) > Math.abs(widthOf(cell) - width)) break
      cell = longer
      next++
    }
    return cell
  })
}
