#!/usr/bin/env node
// Builds the whole reference with the real site generators, which fail on a broken page, link or anchor.
//
//   node scripts/sites.mjs [mintlify] [mkdocs] [docusaurus]
//
// The sites stay in $CHDOC_SITES (by default, chdoc-sites in the temporary folder). Docusaurus's is made anew each time.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { compile } from '@mdx-js/mdx'
import { execa } from 'execa'
import matter from 'gray-matter'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'

const ROOT = path.resolve(import.meta.dirname, '..')
const SITES = path.resolve(process.env.CHDOC_SITES ?? path.join(os.tmpdir(), 'chdoc-sites'))
const CREATE_DOCUSAURUS = 'create-docusaurus@3.10.2'

/** A new site's own configuration, with the generated sidebar, and with errors in place of its warnings. */
const STRICT_CONFIG = `import config from './docusaurus.config.js'

config.presets[0][1].docs.sidebarPath = './strict.sidebars.js'
export default {
  ...config,
  onBrokenAnchors: 'throw',
  onDuplicateRoutes: 'throw',
  markdown: { hooks: { onBrokenMarkdownLinks: 'throw', onBrokenMarkdownImages: 'throw' } },
}
`
const STRICT_SIDEBARS = `import generated from './docs/sidebars.js'

export default { ...generated, tutorialSidebar: ['intro'] }
`

const filesIn = (folder, ending) => fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(ending))

const CHECKS = {
  async mintlify({ docs }) {
    for (const file of filesIn(docs, '.mdx')) {
      const { content } = matter.read(path.join(docs, file))
      await compile(content, { remarkPlugins: [remarkGfm, remarkMath] }).catch((error) => {
        throw new Error(`${file}: ${error}`)
      })
    }
    const { navigation } = JSON.parse(fs.readFileSync(path.join(docs, 'docs.json'), 'utf8'))
    const pagesIn = (item) => item.pages?.flatMap(pagesIn) ?? [item]
    for (const page of navigation.groups.flatMap(pagesIn)) fs.accessSync(path.join(docs, `${page}.mdx`))
  },

  async mkdocs({ folder, run, write }) {
    write('mkdocs.yml', 'INHERIT: docs/mkdocs.yml\nuse_directory_urls: false\nplugins: []\n')
    await run`mkdocs build --strict`
    // MkDocs checks the pages that links name, but not their anchors.
    const site = path.join(folder, 'site')
    const pages = new Map(filesIn(site, '.html').map((file) => [file, fs.readFileSync(path.join(site, file), 'utf8')]))
    const ids = new Set(
      [...pages].flatMap(([file, html]) => [...html.matchAll(/ id="(.+?)"/g)].map(([, id]) => `${file}#${id}`)),
    )
    for (const [file, html] of pages) {
      for (const [, href, anchor] of html.matchAll(/ href="([^":#]*)#([^"]+)"/g)) {
        const id = `${href ? path.join(file, '..', href) : file}#${decodeURI(anchor)}`
        if (!ids.has(id)) throw new Error(`${file} links to ${id}, which does not exist.`)
      }
    }
  },

  async docusaurus({ run, write }) {
    write('strict.config.js', STRICT_CONFIG)
    write('strict.sidebars.js', STRICT_SIDEBARS)
    await run`npm install --no-audit --no-fund --ignore-scripts --prefer-offline`
    await run`npx docusaurus build --config strict.config.js --no-minify`
  },
}

/** The site comes first, since chdoc reads its configuration to see whether it can typeset formulas. */
async function createDocusaurus(folder) {
  fs.rmSync(folder, { recursive: true, force: true })
  fs.mkdirSync(SITES, { recursive: true })
  await execa({
    cwd: SITES,
  })`npx --yes ${CREATE_DOCUSAURUS} ${path.basename(folder)} classic --javascript --skip-install`
}

const targets = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS)
for (const target of targets) {
  const folder = path.join(SITES, target)
  const docs = path.join(folder, 'docs')
  try {
    if (!Object.hasOwn(CHECKS, target)) throw new Error(`The sites are: ${Object.keys(CHECKS).join(', ')}.`)
    if (target === 'docusaurus') await createDocusaurus(folder)
    await execa({ cwd: ROOT, stdio: 'inherit' })`node dist/cli/bin.js build --target ${target} --out ${docs}`
    const run = execa({ cwd: folder, stdio: 'inherit', env: { NODE_OPTIONS: '--max-old-space-size=8192' } })
    await CHECKS[target]({ folder, docs, run, write: (file, text) => fs.writeFileSync(path.join(folder, file), text) })
    console.log(`${target}: passed`)
  } catch (error) {
    console.error(`${target}: failed. ${error.shortMessage ?? error.message}`)
    process.exitCode = 1
  }
}
