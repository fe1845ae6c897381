import { compareNames, type Entity } from '../catalog/schema.ts'
import { fieldsOf, isTyped } from './rules.ts'

const COLUMNS = ['description', 'syntax', 'typed-arguments', 'returned-value', 'example'] as const

export interface Coverage {
  /** A category of functions, or another kind. */
  group: string
  total: number
  /** How many have each field. A field that the kind lacks is left out. */
  have: Partial<Record<(typeof COLUMNS)[number], number>>
}

/** Each category, then all functions, then each other kind. */
export function coverageOf(entities: readonly Entity[]): Coverage[] {
  const functions = entities.filter((entity) => entity.type === 'function')
  const others = entities.filter((entity) => entity.type !== 'function')
  const groups = <T extends Entity>(members: T[], groupOf: (entity: T) => string): Coverage[] =>
    [...new Set(members.map(groupOf))].sort(compareNames).map((group) =>
      count(
        group,
        members.filter((entity) => groupOf(entity) === group),
      ),
    )
  return [
    ...groups(functions, ({ category }) => category || '(no category)'),
    ...groups(functions, () => 'All functions'),
    ...groups(others, ({ kind }) => kind),
  ]
}

function count(group: string, members: Entity[]): Coverage {
  const have: Coverage['have'] = {}
  for (const entity of members) {
    const typed =
      entity.type === 'function'
        ? [...entity.parameters, ...entity.arguments].every((item) => !item.name || isTyped(item))
        : undefined
    const fields = { ...fieldsOf(entity), 'typed-arguments': typed }
    for (const column of COLUMNS)
      if (fields[column] !== undefined) have[column] = (have[column] ?? 0) + Number(fields[column])
  }
  return { group, total: members.length, have }
}

export function formatCoverage(coverage: readonly Coverage[]): string {
  const header = ['Coverage', 'count', ...COLUMNS.map((column) => column.replace('-', ' '))]
  // Rounding down keeps 100% for what is complete.
  const share = (count: number | undefined, total: number): string =>
    count === undefined ? '' : `${Math.floor((100 * count) / total)}%`
  const rows = [
    header,
    ...coverage.map(({ group, total, have }) => [
      group,
      `${total}`,
      ...COLUMNS.map((column) => share(have[column], total)),
    ]),
  ]
  const width = Math.max(...rows.map(([group = '']) => group.length))
  const line = (row: string[]): string =>
    row.map((cell, index) => (index ? cell.padStart(header[index]?.length ?? 0) : cell.padEnd(width))).join('  ')
  return rows.map((row) => `${line(row).trimEnd()}\n`).join('')
}
