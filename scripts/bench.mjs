#!/usr/bin/env node
// Speed and memory, as ratios within one run. The method and the latest figures are in docs/benchmarks.md.
//
//   npm run bench -- [--rounds N] [--release COMMIT] [--pages FOLDER] [NAME...]
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { build, onePage, scale, verify } from './bench/commands.mjs'
import { chosen, options, row } from './bench/measure.mjs'
import { serve } from './bench/serve.mjs'
import { memory, signal, site, slow } from './bench/sites.mjs'
import { watch } from './bench/watch.mjs'

const BENCHMARKS = { verify, build, page: onePage, site, slow, memory, signal, scale, watch, serve }

function refuse(message) {
  console.error(message)
  process.exit(2)
}

const unknown = chosen.find((name) => !Object.hasOwn(BENCHMARKS, name))
if (unknown) refuse(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`)
if (!/^[1-9]\d*$/.test(options.rounds)) refuse('Give --rounds a whole number, such as 3.')
// npm runs a script in the package's folder, and keeps the user's in INIT_CWD.
options.pages &&= path.resolve(process.env.INIT_CWD ?? '', options.pages)
if (options.pages && !fs.statSync(options.pages, { throwIfNoEntry: false })?.isDirectory())
  refuse(`There is no folder ${options.pages}. Give --pages a folder of Markdown files.`)

console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}\n`)
row('Work', 'Measured', 'Target')
row('---', '---', '---')
for (const name of chosen.length ? chosen : Object.keys(BENCHMARKS)) await BENCHMARKS[name]()
console.log(`\nThe benchmarks took ${Math.round(process.uptime())} s.`)
