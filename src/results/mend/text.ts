// What the three styles share in writing mended lines.
import { type Line, withoutNumberTip } from '../read/asides.ts'
import { remarkLost } from './loss.ts'
import type { MendedRow } from './rows.ts'

/** Replaces the block's lines `from` up to `to`. */
export interface Patch {
  from: number
  to: number
  lines: Line[]
}

const SIZES = ['million', 'billion', 'trillion', 'quadrillion']

/** Lines that take the place of `old` ones, under the same highlight comments. */
export function replacing(old: readonly Line[], texts: readonly string[]): Line[] {
  return texts.map((text, index) => ({
    text,
    above: index === 0 ? old.flatMap(({ above }) => above) : [],
    below: index === texts.length - 1 ? old.flatMap(({ below }) => below) : [],
  }))
}

/** A remark for a row whose value has changed. The client's hint at a number's size changes with the number. */
export function remarkFor(remark: string, value: string | null | undefined): string {
  if (!remark || withoutNumberTip(remark) !== '') return remark
  const power = Math.min(Math.floor(Math.log10(Math.abs(Number(value))) / 3), SIZES.length + 1)
  return power >= 2 ? ` -- ${(Number(value) / 1000 ** power).toFixed(2)} ${SIZES[power - 2]}` : ''
}

/** Refuses to drop a recorded row that has one of these remarks. */
export function keepRemarks(remarks: readonly string[], rows: readonly MendedRow[]): void {
  const kept = new Set(rows.map(({ from }) => from))
  const lost = remarks.find((remark, index) => !kept.has(index) && withoutNumberTip(remark).trim())
  if (lost) throw remarkLost(lost)
}

export function isChanged({ changes }: MendedRow): boolean {
  return changes.some((change) => change !== undefined)
}
