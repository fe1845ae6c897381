import fs from 'node:fs'
import path from 'node:path'

/** chdoc's own folder. This file is as deep under `src/` as it is under `dist/`, and as the CLI's bundle is. */
export const PACKAGE_ROOT: string = path.resolve(import.meta.dirname, '../..')

export const VERSION: string = JSON.parse(fs.readFileSync(path.join(PACKAGE_ROOT, 'package.json'), 'utf8')).version
