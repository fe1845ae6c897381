// The catalog as a file, which stands in for an engine.
import fs from 'node:fs'
import { ChdocError, messageOf } from '../project/diagnostic.ts'
import { readText } from '../project/files.ts'
import { refuseConflict, refuseNewer } from '../project/stored.ts'
import { hasEmbeddedDefaults, withOfficialDefaults } from './embedded-facts.ts'
import { Catalog } from './schema.ts'

const CATALOG_FORMAT = 1
/** A whole catalog is about 7 MB today. */
const MAX_BYTES = 128 * 1024 * 1024

export function stringifyCatalog(catalog: Catalog): string {
  // Parsing puts the keys in one order, wherever the entities came from.
  return `${JSON.stringify({ format: CATALOG_FORMAT, ...Catalog.parse(catalog) }, null, 2)}\n`
}

/** Tells a catalog from a ClickHouse binary or a URL: by its name, or else by its first character. */
export function isCatalogFile(file: string): boolean {
  if (file === 'embedded' || file.includes('://')) return false
  if (/\.json$/i.test(file)) return true
  const head = Buffer.alloc(8)
  try {
    if (!fs.statSync(file).isFile()) return false
    const descriptor = fs.openSync(file, 'r')
    fs.readSync(descriptor, head)
    fs.closeSync(descriptor)
  } catch {
    return false
  }
  return head.find((byte) => byte > 0x20 && byte < 0x80) === '{'.charCodeAt(0)
}

export function readCatalogFile(path: string, file: string): Catalog {
  const { text } = readText(path, file, MAX_BYTES)
  const refuse = (cause: string): ChdocError =>
    new ChdocError(`${cause} Write it again with chdoc export --format json.`, { file })
  let data: { format?: unknown } | null
  try {
    data = JSON.parse(text)
  } catch (error) {
    refuseConflict(text, file)
    throw refuse(`This catalog is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`)
  }
  refuseNewer(data?.format, CATALOG_FORMAT, file)
  if (data?.format !== CATALOG_FORMAT) throw refuse('This is not a chdoc catalog: it has no known "format".')
  const { data: catalog, error } = Catalog.safeParse(data)
  // Exports from before the `embedded` field hold chdb's defaults, which `diff` would report as changes.
  if (catalog && catalog.embedded === undefined && hasEmbeddedDefaults(catalog)) return withOfficialDefaults(catalog)
  if (catalog) return catalog
  throw refuse(`This catalog is damaged at ${error.issues[0]?.path.join('.')}: ${error.issues[0]?.message}.`)
}
