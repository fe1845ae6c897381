#!/usr/bin/env node
// Installs chdoc into an empty folder, and takes a new user's first steps there, in order.
//
//   node scripts/installed.mjs [tarball] [git]
import assert from 'node:assert/strict'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { execa } from 'execa'

const ROOT = path.resolve(import.meta.dirname, '..')

const SOURCES = {
  async tarball(folder) {
    await execa('npm', ['pack', '--pack-destination', folder], { cwd: ROOT })
    return path.join(folder, fs.readdirSync(folder)[0])
  },
  git: async () => `git+file://${ROOT}`,
}

const FALSE_PAGE = "```sql\nSELECT length('pear')\n```\n\n```response\n5\n```\n"

const PROGRAM = `import { type Report, verify } from 'chdoc'

const report: Report = await verify({ only: ['function/abs#1'] })
// @ts-expect-error: a verdict is one of a known set
report.examples[0].verdict === 'fine'
console.log(report.examples[0].verdict)
`

const STEPS = {
  async 'a false page fails, and --update mends it'({ chdoc, read, write }) {
    write('docs/page.md', FALSE_PAGE)
    assert.match((await chdoc('verify docs', 1)).stdout, /docs\/page\.md:2/)
    await chdoc('verify docs --update')
    assert.equal(read('docs/page.md'), FALSE_PAGE.replace('5', '4'))
  },

  async 'each command that init prints passes, and then each in its workflow'({ chdoc, read }) {
    const { stdout } = await chdoc('init --workflow')
    const printed = stdout.match(/(?<=npx chdoc ).*?(?= +#)/g)
    const inWorkflow = read('.github/workflows/chdoc.yml').match(/(?<=^[^#\n]*npx chdoc )\w+(?: docs)?/gm)
    assert.deepEqual([printed[0], inWorkflow.length], ['verify docs', 5])
    for (const command of [...printed, ...inWorkflow]) assert.doesNotMatch((await chdoc(command)).stderr, /warning/)
  },

  async 'the reference holds the shipped corrections'({ chdoc, read }) {
    const { stdout } = await chdoc('verify --only function/arrayFlatten#1 --no-corrections --strict --reporter json', 1)
    const [{ recorded, actual }] = JSON.parse(stdout).examples
    const entry = /arrayFlatten\(\[.*?```.*?```.*?\n(.*?)\n```/s.exec(
      read('site/sql-reference/functions/array-functions.md'),
    )
    assert.ok(entry[0].includes(actual) && !entry[0].includes(`\n${recorded}\n`))
  },

  'the package holds all that its README and manual link to'({ cwd, read }) {
    const home = 'node_modules/chdoc'
    const pages = ['README.md', ...fs.readdirSync(`${cwd}/${home}/docs`).map((name) => `docs/${name}`)]
    const missing = pages
      .filter((page) => page.endsWith('.md'))
      .flatMap((page) => {
        const prose = read(`${home}/${page}`).replace(/^(`{3,}).*?^\1|`.*?`/gms, '')
        return (prose.match(/(?<=\]\()[^#):]+(?=[#)])/g) ?? []).map((link) => path.join(home, page, '..', link))
      })
      .filter((file) => !fs.existsSync(path.join(cwd, file)))
    assert.deepEqual(missing, [])
  },

  async 'the library is typed'({ cwd, write }) {
    const run = execa({ cwd })
    write('program.ts', PROGRAM)
    await run`${ROOT}/node_modules/.bin/tsc --strict --module nodenext --target es2022 --types node program.ts`
    assert.equal((await run`node program.js`).stdout, 'match')
  },
}

function userIn(cwd) {
  return {
    cwd,
    read: (file) => fs.readFileSync(path.join(cwd, file), 'utf8'),
    write(file, text) {
      fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true })
      fs.writeFileSync(path.join(cwd, file), text)
    },
    async chdoc(command, exitCode = 0) {
      const result = await execa('npx', ['chdoc', ...command.split(' ')], { cwd, reject: false, all: true })
      assert.equal(result.exitCode, exitCode, `chdoc ${command} exited with ${result.exitCode}:\n${result.all}`)
      return result
    },
  }
}

for (const source of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'installed-'))
  try {
    const [spec, user] = [await SOURCES[source](cwd), userIn(cwd)]
    user.write('package.json', '{ "type": "module" }')
    await execa('npm', ['install', '--save-dev', spec, '@types/node@20'], { cwd })
    for (const [name, step] of Object.entries(STEPS)) {
      await step(user)
      console.log(`From ${source}: ${name}.`)
    }
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true })
  }
}
