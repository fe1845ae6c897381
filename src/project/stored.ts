// Checks on the files that chdoc writes and later reads back: records, accepted lint and exported catalogs.
import { ChdocError } from './diagnostic.ts'

export function refuseConflict(text: string, file: string): void {
  const marker = /^<{7}(?: |$)/m.exec(text)
  if (!marker || !/^>{7}(?: |$)/m.test(text)) return
  const line = text.slice(0, marker.index).split('\n').length
  throw new ChdocError('This file has an unresolved merge conflict. Resolve it.', { file, line })
}

export function refuseNewer(format: unknown, known: number, file: string): void {
  if (typeof format !== 'number' || !(format > known)) return
  throw new ChdocError(`This file has format ${format}, and this chdoc reads up to ${known}. Upgrade chdoc.`, { file })
}
