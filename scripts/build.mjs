#!/usr/bin/env node
// Compiles the library with tsc, then bundles the CLI. Loading its dependencies file by file would double its start-up.
import fs from 'node:fs'
import { build } from 'esbuild'
import { execa } from 'execa'

fs.rmSync('dist', { recursive: true, force: true })
const { failed } = await execa('tsc', { stdio: 'inherit', preferLocal: true, reject: false })
if (failed) process.exit(1)

// The chunks stand as deep as any module, so paths from `import.meta` to the package's root still hold.
fs.rmSync('dist/cli', { recursive: true })
const { metafile } = await build({
  entryPoints: ['src/cli/bin.ts'],
  outdir: 'dist/cli',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  metafile: true,
  minifyWhitespace: true,
  minifySyntax: true,
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
})

// What the html target and `serve` give to a browser. A classic script also runs in a page that is opened from disk.
const browser = await build({
  entryPoints: ['assets/site.ts', 'assets/site.css', 'assets/live.ts', 'assets/live.css'],
  outdir: 'dist/assets',
  bundle: true,
  format: 'iife',
  target: ['chrome111', 'firefox121', 'safari16.4'],
  loader: { '.woff2': 'dataurl' },
  metafile: true,
  minify: true,
})

fs.writeFileSync('dist/cli/LICENSES.txt', licensesOf(metafile))
// These files are copied into users' sites, so each carries its own notices.
for (const [file, output] of Object.entries(browser.metafile.outputs)) {
  const notices = licensesOf(output)
  if (notices) fs.appendFileSync(file, `/*\n${notices}*/\n`)
}

function licensesOf({ inputs }) {
  const bundled = new Set(Object.keys(inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []))
  const notices = [...bundled].sort().map((folder) => {
    const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
    const text = file
      ? fs.readFileSync(`${folder}/${file}`, 'utf8')
      : JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8')).license
    return `## ${folder.replace(/.*node_modules\//, '')}\n\n${text}\n`
  })
  return notices.join('\n')
}
