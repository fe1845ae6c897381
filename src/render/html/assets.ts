import path from 'node:path'
import { readText } from '../../project/files.ts'
import { PACKAGE_ROOT } from '../../project/package.ts'
import { assetName } from '../output/ownership.ts'

export interface Asset {
  /** From the site's root. */
  file: string
  data: Buffer
}

const loaded = new Map<string, Asset>()

/** A script or style sheet for the browser. `scripts/build.mjs` makes these from `assets/`. */
export function asset(name: `${'site' | 'live'}.${'js' | 'css'}`): Asset {
  const known = loaded.get(name)
  if (known) return known
  const data = Buffer.from(readText(path.join(PACKAGE_ROOT, 'dist/assets', name)).text)
  loaded.set(name, { file: assetName(data, path.extname(name)), data })
  return asset(name)
}
