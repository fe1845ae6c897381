#!/usr/bin/env node
// Runs the engine's examples on the embedded engine and on a server of the same version. It fails where their verdicts
// differ for no reason that docs/safety.md states. Run npm run build first.
//
//   node scripts/parity.mjs
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { verify } from '../dist/index.js'
import { MODERN, startServer } from '../test/engine/clickhouse.mjs'
import { differences } from '../test/engine/parity.mjs'

/** The share of examples that may differ with a reason. A server that skipped everything would have one each time. */
const MOST_EXPLAINED = 0.05

const server = await startServer(MODERN)
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'parity-'))
try {
  // Corrections apply to the embedded engine alone, so both runs take the examples as they are.
  const options = { cwd, env: {}, cache: false, corrections: false }
  const embedded = await verify(options)
  const served = await verify({ ...options, engine: server.url })
  // A server's time limit goes by the wall clock, so what timed out among the others gets a run to itself.
  for (const { id, served: verdict, reason } of differences(embedded, served)) {
    if (reason || !verdict.includes('timed out')) continue
    const { examples } = await verify({ ...options, engine: server.url, only: [id] })
    served.examples = [...served.examples.filter((example) => example.id !== id), ...examples]
  }
  const found = differences(embedded, served)
  const unexplained = found.filter(({ reason }) => !reason)

  console.log(`${embedded.examples.length - found.length} of ${embedded.examples.length} verdicts agree.`)
  for (const reason of new Set(found.flatMap(({ reason }) => reason ?? [])))
    console.log(`${found.filter((one) => one.reason === reason).length} differ because ${reason}.`)
  for (const { id, embedded, served } of unexplained)
    console.error(`${id} differs for no stated reason.\n  embedded: ${embedded}\n  server:   ${served}`)
  const isTooMany = found.length > embedded.examples.length * MOST_EXPLAINED
  if (isTooMany) console.error(`More than ${MOST_EXPLAINED * 100}% of the verdicts differ.`)
  process.exitCode = unexplained.length || isTooMany ? 1 : 0
} finally {
  fs.rmSync(cwd, { recursive: true, force: true })
  await server.stop()
}
