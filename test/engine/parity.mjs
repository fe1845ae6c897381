// Compares the verdicts of the embedded engine with those of a server of the same version.

import { ADDED } from '../../dist/catalog/embedded-facts.js'

const lacksConfiguration = ({ verdict, needs, cause }) =>
  verdict === 'skipped' && /^(configuration|cluster)$/.test(needs) && !cause.includes('--dedicated')

/** Why the two may differ. docs/safety.md states each, under "Where verdicts differ". */
const REASONS = {
  'only one has the configuration': (embedded, served) => lacksConfiguration(embedded) || lacksConfiguration(served),
  'it reaches outside the scratch database': (_, { verdict, cause }) =>
    verdict === 'skipped' && cause.includes('--dedicated'),
  'chdb adds what the example is about': ({ id }) => ADDED.includes(id.replace(/#.*/, '')),
  'a volatile value agrees on only one': (...both) =>
    String(both.map(({ verdict }) => verdict).sort()) === 'match,volatile',
}

/** The examples whose verdicts differ between two reports. `reason` is undefined where none explains it. */
export function differences(embeddedReport, servedReport) {
  const byId = new Map(servedReport.examples.map((example) => [example.id, example]))
  const describe = ({ verdict, cause }) => (cause ? `${verdict}: ${cause}` : verdict)
  return embeddedReport.examples.flatMap((embedded) => {
    const served = byId.get(embedded.id) ?? { verdict: 'missing' }
    if (embedded.verdict === served.verdict) return []
    const reason = Object.keys(REASONS).find((name) => REASONS[name](embedded, served))
    return [{ id: embedded.id, embedded: describe(embedded), served: describe(served), reason }]
  })
}
