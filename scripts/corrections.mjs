#!/usr/bin/env node
// Records the engine's examples from scratch: corrections/, which ships with chdoc, and then snapshots/, which holds
// what this repository's content/ changes. With --check, it writes nothing, and fails if corrections/ is out of date.
//
//   node scripts/corrections.mjs [--check]
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { formatReport, verify } from '../dist/index.js'

const ROOT = path.resolve(import.meta.dirname, '..')
const SHIPPED = path.join(ROOT, 'corrections')
const RECORD = { update: true, accept: true }

async function run(options) {
  const report = await verify({ ...options, engine: 'embedded', cache: false })
  console.log(formatReport(report, 'terminal'))
  process.exitCode ||= report.exitCode
  return report
}

async function record(cwd) {
  const { engine, exitCode } = await run({ cwd, corrections: false, ...RECORD })
  if (exitCode !== 0) return
  fs.rmSync(SHIPPED, { recursive: true, force: true })
  fs.cpSync(`${cwd}/snapshots`, path.join(SHIPPED, engine), { recursive: true })
  for (const file of fs.existsSync(`${ROOT}/snapshots`) ? fs.readdirSync(`${ROOT}/snapshots`, { recursive: true }) : [])
    if (/\.snap$|^known-failures\.txt$/.test(file)) fs.rmSync(`${ROOT}/snapshots/${file}`)
  await run({ cwd: ROOT, ...RECORD })
}

/** As a project's own records, they also fail the run where one is no longer needed. */
async function check(cwd) {
  const [version] = fs.readdirSync(SHIPPED)
  fs.cpSync(path.join(SHIPPED, version), `${cwd}/snapshots`, { recursive: true })
  const { engine, exitCode } = await run({ cwd, corrections: false })
  if (engine === version && exitCode === 0) return
  console.error(`corrections/${version} is out of date for ClickHouse ${engine}. Run npm run corrections.`)
  process.exitCode ||= 1
}

// The shipped records are made in an empty project, so that they hold for one that has no content/.
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'corrections-'))
try {
  fs.writeFileSync(`${cwd}/chdoc.config.yaml`, 'build: { internal: true }')
  await (process.argv.includes('--check') ? check : record)(cwd)
} finally {
  fs.rmSync(cwd, { recursive: true, force: true })
}
