// A mistake in `verify.settings` would break every example, so it stops the run before a page is blamed for it.
import { settingsAsSql } from '../examples/directives.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { describe, ofStep } from './judge/advice.ts'
import type { Run } from './options.ts'
import { trackSettings } from './run/settings.ts'

export async function checkSettings({ project, engine, cache }: Run): Promise<void> {
  const settings = settingsAsSql(project.config.verify.settings)
  if (Object.keys(settings).length === 0 || cache.get('@settings', null)) return
  const connection = await engine.connect([])
  const failure = await trackSettings(connection).apply(settings).finally(connection.close)
  if (failure?.type === 'error')
    throw new ChdocError(`${ofStep('verify.settings', describe(failure))}. Correct or remove that setting.`, {
      file: project.configFile,
    })
  cache.set('@settings', null, true)
}
