import type { Connection } from '../../engine/engine.ts'
import type { Lack } from './lack.ts'
import type { Plan } from './plan.ts'
import type { PageSession } from './session.ts'
import type { PageSettings } from './settings.ts'
import type { Supply } from './supply.ts'
import type { Survey } from './survey.ts'

/** One page while it runs. */
export interface PageRun {
  plan: Plan
  survey: Survey
  connection: Connection
  session: PageSession
  settings: PageSettings
  supply: Supply
  /** The SET statements that had no effect, each with its step's index. */
  failedSets: { index: number; lack: Lack }[]
  /** The seconds that known timeouts would have taken. They count, so that accepting one changes no later verdict. */
  spared: number
}
