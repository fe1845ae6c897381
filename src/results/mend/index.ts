// What `--update` writes: the recorded block with its false cells changed, and everything else as it was.
import { plural } from '../../project/diagnostic.ts'
import { areAlike, compare } from '../compare/compare.ts'
import type { Output } from '../compare/comparison.ts'
import { hasRows, type ResultSection, sectionsOf } from '../compare/sections.ts'
import { printBare, printBox, printVertical } from '../draw/print.ts'
import { CHATTER, type Line, linesOf } from '../read/asides.ts'
import type { Part } from '../read/recorded.ts'
import { allRows, isElision } from '../table.ts'
import { mendBare } from './bare.ts'
import { mendBoxes } from './boxes.ts'
import { keepHighlights, Loss } from './loss.ts'
import { type Patch, replacing } from './text.ts'
import { mendVertical } from './vertical.ts'

export interface Mended {
  /** Texts for the block that the comparison passes: in its own style, then as a box, for where that will not do. */
  replacements: string[]
  /** Why there is none. It reads on from "This result was not updated: ". */
  reason?: string
}

/** A block may double in length, or grow by this many characters. More would bury the page. */
const MOST_GROWTH = 10_000
const ROW_COUNT = /^(\s*)(\d+) rows?(?= in set\b)/
const ASKS_VERTICAL = /(?:\bFORMAT\s+Vertical|\\G)\s*;?\s*$/i

/** An empty block gets a box, or Vertical rows if `sql` asks for them. */
export function mend(outputs: readonly Output[], recorded = '', sql = ''): Mended {
  const replacements = new Set<string>()
  let reason = "the engine's output cannot be written so that it reads back as itself"
  for (const anew of [false, true]) {
    try {
      const text = mendBlock(outputs, recorded, ASKS_VERTICAL.test(sql) && !anew, anew)
      if (text.length - recorded.length > Math.max(MOST_GROWTH, recorded.length)) {
        if (replacements.size) break
        throw new Loss(`it would grow to ${plural(text.length, 'character')}: select fewer rows or columns`)
      }
      if (passes(text, outputs)) replacements.add(text)
    } catch (error) {
      if (!(error instanceof Loss)) throw error
      reason = error.message
      break
    }
  }
  return replacements.size ? { replacements: [...replacements] } : { replacements: [], reason }
}

function passes(text: string, outputs: readonly Output[]): boolean {
  const isShown = text.split('\n').some((line) => line.trim() && !(CHATTER.test(line) && outputs.some(hasRows)))
  const isVerbatim = text.trim() !== '' && text === outputs.map(({ table }) => printBare(table)).join('\n')
  return (isShown || isVerbatim) && ['match', 'volatile'].includes(compare(text, outputs).verdict)
}

/** With `anew`, each result that is not true is drawn as a box, instead of being mended in place. */
function mendBlock(outputs: readonly Output[], recorded: string, asVertical: boolean, anew: boolean): string {
  if (outputs.length === 0) throw new Loss('its statements give no result, so it may be the result of another query')
  if (!recorded.trim()) {
    const filled = outputs.filter(hasRows)
    return (filled.length ? filled : outputs.slice(-1)).map((output) => print(output, asVertical)).join('\n\n')
  }
  let { sections, surplus } = sectionsOf(recorded, outputs)
  const isShared = sections.filter(({ parts }) => parts.length).length === 1 && areAlike(outputs)
  if (isShared) ({ sections, surplus } = sectionsOf(recorded, outputs.slice(0, 1)))
  const lines = linesOf(recorded)
  if (surplus[0]) {
    const text = lines[surplus[0].start]?.text.trim().slice(0, 60)
    throw new Loss(`it holds more than its statements give, from "${text}" on`)
  }

  const patches: Patch[] = []
  const first = sections.find(({ parts }) => parts.length)?.parts[0]
  let last: Part | undefined
  for (const section of sections) {
    const { output, parts, comparison } = section
    const isTrue = comparison.verdict === 'match' || comparison.verdict === 'volatile'
    const end = parts.at(-1)?.end ?? last?.end ?? 0
    if (parts.length === 0 && first && !last) patches.push(addedAbove(first, output))
    else if (parts.length === 0) patches.push(...added(lines, output, last, asVertical, anew))
    else if (!isTrue) patches.push(...((!anew && mendInPlace(lines, section)) || [drawnAnew(lines, section)]))
    if (!isTrue && (parts.length > 0 || !first)) patches.push(...recounted(lines, end, output))
    last = parts.at(-1) ?? last
  }
  const mended = applyPatches(lines, patches)
  keepHighlights(lines, mended)
  const text = mended.flatMap(({ text, above, below }) => [...above, text, ...below]).join('\n')
  return text.trim() ? text : '0 rows in set.'
}

function mendInPlace(lines: readonly Line[], { parts, output }: ResultSection): Patch[] | undefined {
  const [part] = parts
  if (part?.style === 'vertical') return [mendVertical(lines, part.rows, part.end, output)]
  if (part?.style !== 'bare') {
    const boxes = parts.filter((box) => box.style === 'box')
    return output.table.format ? undefined : mendBoxes(lines, boxes, output)
  }
  const { names, rows } = output.table
  const isUntitledRow = rows.length === 1 && !output.table.format && part.lines[0]?.startsWith(`${names[0]}:`)
  if (!isUntitledRow || part.lines.length !== part.end - part.start) return [mendBare(lines, part, output)]
  const row = { start: part.start, first: part.start, lines: part.lines, isExtra: false }
  return [mendVertical(lines, [row], part.end, output)]
}

/** Drawing anew keeps nothing, so it is only for a result that holds nothing but values. */
function drawnAnew(lines: readonly Line[], { parts, output }: ResultSection): Patch {
  const [from = 0, to = 0] = [parts[0]?.start, parts.at(-1)?.end]
  const old = lines.slice(from, to)
  const hasElision = parts.some((part) => part.style === 'box' && part.grid.rows.some(isElision))
  if (hasElision || old.some(({ text }) => holdsMoreThanValues(text)))
    throw new Loss('it would have to be drawn anew, without its remarks or elisions')
  return { from, to, lines: replacing([], print(output, false).split('\n')) }
}

function holdsMoreThanValues(line: string): boolean {
  return CHATTER.test(line) || /\.{3}|…|⋮|(?:^|\s)(?:--|#|\/\/|<-+|←) +\S|[│┘┐] +[^\s│][^│]*$/.test(line)
}

function addedAbove({ start }: Part, output: Output): Patch {
  return { from: start, to: start, lines: replacing([], [...print(output, false).split('\n'), '']) }
}

/** A result that the block lacks goes after the one before it, in that one's style, or else above the row count. */
function added(
  lines: readonly Line[],
  output: Output,
  last: Part | undefined,
  asVertical: boolean,
  anew: boolean,
): Patch[] {
  const isBare = last?.style === 'bare' && !anew
  const text = isBare ? printBare(output.table) : print(output, asVertical || (last?.style === 'vertical' && !anew))
  const texts = text.split('\n')
  let at =
    last?.end ??
    Math.max(
      0,
      lines.findIndex((line) => ROW_COUNT.test(line.text)),
    )
  while (last && !lines[at - 1]?.text.trim()) at--
  return [{ from: at, to: at, lines: replacing([], !last ? [...texts, ''] : isBare ? texts : ['', ...texts]) }]
}

/** The client's count of rows under a result, made true. */
function recounted(lines: readonly Line[], from: number, { table }: Output): Patch[] {
  let at = from
  while (at < lines.length && /^\s*(?:$|Ok\.\s*$|Query id: )/.test(lines[at]?.text ?? '')) at++
  const [line, count] = [lines[at], table.rows.length]
  const recorded = ROW_COUNT.exec(line?.text ?? '')?.[2]
  if (!line || table.format || recorded === undefined || Number(recorded) === count) return []
  const text = line.text.replace(ROW_COUNT, `$1${count} ${count === 1 ? 'row' : 'rows'}`)
  return [{ from: at, to: at + 1, lines: [{ ...line, text }] }]
}

function print({ table }: Output, asVertical: boolean): string {
  if (table.format) return printBare(table) || '0 rows in set.'
  return asVertical && allRows(table).length ? printVertical(table) : printBox(table)
}

function applyPatches(lines: readonly Line[], patches: readonly Patch[]): Line[] {
  let next = 0
  const pieces = patches
    .toSorted((a, b) => a.from - b.from || a.to - b.to)
    .flatMap(({ from, to, lines: added }) => {
      const kept = lines.slice(next, from)
      next = to
      return [kept, added]
    })
  return [...pieces, lines.slice(next)].flat()
}
