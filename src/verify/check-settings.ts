// A mistake in `verify.settings` would break every example, so it stops the run before a page is blamed for it.
import { settingsAsSql } from '../examples/directives.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { describe, ofStep } from './judge/advice.ts'
import type { Run } from './options.ts'

export async function checkSettings({ project, engine, cache }: Run): Promise<void> {
  const settings = Object.entries(settingsAsSql(project.config.verify.settings))
  if (settings.length === 0 || cache.get('@settings', null)) return
  const sql = `SET ${settings.map((pair) => pair.join(' = ')).join(', ')}`
  const connection = await engine.connect([sql])
  const outcome = await connection.run(sql).finally(connection.close)
  if (outcome.type === 'error')
    throw new ChdocError(`${ofStep('verify.settings', describe(outcome))}. Correct or remove that setting.`, {
      file: project.configFile,
    })
  cache.set('@settings', null, true)
}
