// The HTML report's style sheet and script.

/** Only this many examples are shown at first, since building thousands makes a browser slow. */
export const AT_ONCE = 100

export const STYLE = `
:root { color-scheme: light dark; --line: #8884; --dim: #777; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 78rem; margin: 1.5rem auto; padding: 0 1rem }
h1 { margin: 0; font-size: 1.5rem } h1 span { font-weight: 400; margin-left: .5rem }
h2 { margin: 0 0 .25rem; font-size: .75rem; text-transform: uppercase; letter-spacing: .05em; color: var(--dim) }
p { margin: .5rem 0; overflow-wrap: anywhere } summary { cursor: pointer }
.match, .ran { color: #2a9147 } .stale { color: #b07d00 } .wrong, .broken, #problems { color: #dc3545 }
.volatile { color: #8460d8 } .skipped, .none, .advice, small, output { color: var(--dim) }
form { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; padding: .75rem 0; background: Canvas; z-index: 1 }
form > :not(output) { font: inherit; padding: .2rem .6rem; border: 1px solid var(--line); border-radius: .4rem }
input[type=search] { flex: 1; min-width: 14rem }
.example { padding: .5rem 0; border-top: 1px solid var(--line); content-visibility: auto; contain-intrinsic-size: auto 2.5rem }
#more { font: inherit; margin: 1rem 0; padding: .4rem 1rem } select { max-width: 10rem }
.example summary { overflow-wrap: anywhere } .example details { margin: .25rem 0 .25rem 1rem }
.example > :not(summary) { margin-left: 1rem } .example summary b { display: inline-block; width: 4.2rem }
pre, code, .sides table { font: 13px/1.25 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace }
pre { margin: .5rem 0; padding: .6rem; overflow: auto; max-height: 24rem; border-radius: .4rem; background: #8881 }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; margin-top: .75rem } .sides section { overflow: auto }
table { border-collapse: collapse } th, td { padding: .25rem .6rem; border: 1px solid var(--line); text-align: left }
.sides th, .sides td { white-space: pre }
mark { padding: .1rem .2rem; border-radius: .2rem; color: inherit; background: #f555 } .actual mark { background: #3c55 }
.overview { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 1rem 2.5rem; margin: 1.25rem 0 }
.overview a { color: inherit; text-decoration-color: var(--line); text-underline-offset: .2em }
.cause { padding: .5rem 0; border-bottom: 1px solid var(--line) } h3 { margin: 0; font-size: 1rem } h3 small { font-weight: 400; margin-left: .4rem; white-space: nowrap }
#causes p { margin: .15rem 0; font-size: .9rem } #causes > p { margin-top: .5rem } #causes pre { margin: .25rem 0; padding: .4rem .6rem; max-height: 6rem; user-select: all }
.bar { display: flex; gap: 1px; height: .7rem; overflow: hidden; border-radius: .2rem } .bar i { min-width: 2px } #categories > .bar { height: 1.2rem; margin-top: .75rem }
.is-proved { background: #2a9147 } .is-unproved { background: #8460d8 } .is-skipped { background: #aaa } .is-known { background: #d9a521 } .is-failed { background: #dc3545 }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; font-size: .9rem } .legend i { display: inline-block; width: .7rem; height: .7rem; margin-right: .3rem; border-radius: .15rem }
.folders { max-height: 36rem; overflow: auto } .folders details > :not(summary) { margin-left: 1rem }
.folder { display: grid; grid-template-columns: 1rem minmax(0, 1fr) min(12rem, 25vw) 2.6rem 3.8rem; gap: .3rem; align-items: center; padding: .1rem 0; font-size: .9rem; white-space: nowrap }
.folder::before { content: '' } summary.folder::before { content: '▸' } [open] > summary.folder::before { content: '▾' }
.folder > :first-child { overflow: hidden; text-overflow: ellipsis } .folder > :nth-child(3) { text-align: right } .folder > :last-child { color: var(--dim) }
`

export const SCRIPT = `
const form = document.getElementById('filters')
const more = document.getElementById('more')
const nodes = [...document.querySelectorAll('.example')]
const texts = []
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }
const textOf = (node, index) =>
  (texts[index] ??= node.innerHTML
    .replace(/<code data-id="([^"]*)">|<[^>]*>/g, ' $1').replace(/&(#?\\w+);/g, (_, name) => ENTITIES[name] ?? ' ').toLowerCase())
const total = (list) => list.reduce((sum, node) => sum + Number(node.dataset.count), 0).toLocaleString('en-US')
let most
function filter(count = ${AT_ONCE}) {
  const data = new FormData(form)
  const [state, cause, folder, search] = ['state', 'cause', 'category', 'search'].map((name) => data.get(name))
  const [verdicts, words] = [data.getAll('verdict'), search.toLowerCase().match(/\\S+/g) ?? []]
  const fitting = nodes.filter((node, index) => {
    const { dataset } = node
    return verdicts.includes(dataset.verdict) && dataset.state.includes(state) && (!cause || dataset.cause === cause) &&
      (!folder || (dataset.category + '/').startsWith(folder + '/')) && words.every((word) => textOf(node, index).includes(word))
  })
  most = count
  const shown = new Set(fitting.slice(0, most))
  for (const node of shown) for (const body of node.querySelectorAll('noscript')) body.outerHTML = body.textContent
  for (const node of nodes) if (node.hidden === shown.has(node)) node.hidden = !node.hidden
  more.hidden = fitting.length <= most
  form.elements.shown.value = total(fitting) + ' of ' + total(nodes)
}
form.addEventListener('input', () => filter())
form.addEventListener('submit', (event) => event.preventDefault())
more.addEventListener('click', () => filter(most * 2))
document.querySelector('.overview').addEventListener('click', ({ target: { dataset: { cause = '', folder = '' } } }) => {
  if (!cause && !folder) return
  form.reset()
  form.elements.cause.value = cause
  form.elements.category.value = folder
  filter()
})
filter()
`
