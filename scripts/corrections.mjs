#!/usr/bin/env node
// Records the engine's examples again: corrections/, which ships with chdoc, and then what this repository's own
// content/ changes, in snapshots/. With --check, it writes nothing, and fails if corrections/ is out of date.
//
//   node scripts/corrections.mjs [--check]
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { formatReport, verify } from '../dist/index.js'

const ROOT = path.resolve(import.meta.dirname, '..')
const SHIPPED = path.join(ROOT, 'corrections')
const record = !process.argv.includes('--check')

async function run(options) {
  const report = await verify({ ...options, engine: 'embedded', cache: false, update: record, accept: record })
  console.log(formatReport(report, 'terminal'))
  process.exitCode ||= report.exitCode
  return report
}

// The shipped records are made in an empty project, as its own, so that they hold for one that has no content/.
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'corrections-'))
try {
  const [version] = fs.readdirSync(SHIPPED)
  fs.cpSync(path.join(SHIPPED, version), `${cwd}/snapshots`, { recursive: true })
  fs.writeFileSync(`${cwd}/chdoc.config.yaml`, 'build: { internal: true }')
  const { engine, exitCode } = await run({ cwd, corrections: false })
  if (record && exitCode === 0) {
    fs.rmSync(SHIPPED, { recursive: true })
    fs.cpSync(`${cwd}/snapshots`, path.join(SHIPPED, engine), { recursive: true })
    await run({ cwd: ROOT })
  } else if (engine !== version) {
    console.error(`corrections/ is for ClickHouse ${version}, but the engine is ${engine}. Run npm run corrections.`)
    process.exitCode ||= 1
  }
} finally {
  fs.rmSync(cwd, { recursive: true, force: true })
}
