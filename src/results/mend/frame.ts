// Draws a border of a box again for other column widths, in the characters that it had.

/** By a border's first character: its line, its junctions and its last character. */
const BORDERS: Record<string, string> = {
  '┌': '─┬┐',
  '├': '─┼┤',
  '└': '─┴┘',
  '╭': '─┬╮',
  '╰': '─┴╯',
  '┏': '━┳┓',
  '┡': '━╇┩',
  '┣': '━╋┫',
  '┗': '━┻┛',
  '┝': '━┿┥',
  '┠': '─╂┨',
  '╔': '═╦╗',
  '╠': '═╬╣',
  '╚': '═╩╝',
  '╞': '═╪╡',
  '╟': '─╫╢',
  '+': '-++',
  '|': '-||',
}

/**
 * `segments` gives what stands between the junctions, from the border's line character and its old segments. A line
 * that is no border comes back as it is.
 */
export function redrawBorder(text: string, segments: (fill: string, old: string[]) => string[]): string {
  const [, indent = '', first = '', body = ''] = /^(\s*)(.?)(.*)$/s.exec(text) ?? []
  // A top border may have lost its corner.
  const left = first === '─' ? '┌' : first
  const [line, junction = '', right = ''] = BORDERS[left] ?? ''
  if (!line) return text
  // A box that is cut off at the right ends with a junction.
  const last = Math.max(body.lastIndexOf(right), body.lastIndexOf(junction))
  const isClosed = body[last] === right || /^[─━]*\s*(?:\.{3}|…)?\s*$/.test(body.slice(last + 1))
  const [inside, rest] = last >= 0 && isClosed ? [body.slice(0, last), body.slice(last)] : [body, right]
  const fill = left === '+' && inside.startsWith('=') ? '=' : line
  return `${indent}${left}${segments(fill, inside.split(junction)).join(junction)}${rest}`
}
