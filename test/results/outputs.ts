import { readTyped } from '../../src/results/table.ts'

/** An output from columns such as `n UInt8; s String`, rows of cells, and guarantees other than a fixed order. */
export function output(columns, rows, guarantees = {}) {
  const heads = columns.split('; ').map((column) => /(\S+) (.*)/.exec(column))
  const table = readTyped([1, 2].map((part) => heads.map((head) => head[part]).join('\t')).join('\n'), false)
  const cells = rows.map((row) => [row].flat().map((cell) => (cell === null ? null : String(cell))))
  return {
    table: { ...table, rows: cells },
    guarantees: { order: { keys: undefined }, volatileColumns: [], volatileRows: false, ...guarantees },
  }
}

export const numbers = (...values) => output('n UInt64', values)
export const texts = (...values) => output('s String', values)
