// The log tables, such as `system.query_log`. A chdb session never creates them, but the `clickhouse local` inside the
// same library does, so a short-lived process asks that one.
import fs from 'node:fs'
import path from 'node:path'
import { execa } from 'execa'
import type { Row } from '../engine/engine.ts'
import { escapeXml, makeScratchFolder, removeScratchFolder, scratchEnvironment } from '../engine/hosts/scratch.ts'
import { PACKAGE_ROOT } from '../project/package.ts'
import { LOG_TABLES } from './log-names.ts'

export type LogRows = {
  tables: Row[]
  columns: Row[]
}

const TIMEOUT_MS = 60_000
const OF_LOGS = `database = 'system' AND table IN ('${LOG_TABLES.join("', '")}')`
/** The rows of the tables come first, with no owner. Those of their columns follow. */
const QUERY = `
  SELECT '' AS owner, name, '' AS type, comment FROM system.tables WHERE ${OF_LOGS} FORMAT JSONCompactEachRow;
  SELECT table, name, type, comment FROM system.columns WHERE ${OF_LOGS} FORMAT JSONCompactEachRow`

/** The installed library does not change while this process runs. */
let remembered: LogRows | undefined

/** The embedded engine's rows of `system.tables` and `system.columns` for the log tables, or why there are none. */
export async function readLogTables(signal?: AbortSignal): Promise<LogRows | { failure: string }> {
  if (remembered) return remembered
  const folder = makeScratchFolder()
  try {
    fs.writeFileSync(path.join(folder, 'config.xml'), configIn(folder))
    // Always the compiled script, even where this module runs from `src/`: Node cannot run the source.
    const script = path.join(PACKAGE_ROOT, 'dist/catalog/local-worker.js')
    const { failed, stdout, stderr } = await execa(
      process.execPath,
      [script, folder, '--config-file=config.xml', `--query=${QUERY}`],
      {
        cwd: folder,
        env: scratchEnvironment(folder),
        extendEnv: false,
        stdin: 'ignore',
        reject: false,
        timeout: TIMEOUT_MS,
        cancelSignal: signal,
        killSignal: 'SIGKILL',
      },
    )
    if (failed || !stdout) return { failure: /^.*(?:Error|Exception).*/m.exec(stderr)?.[0] ?? 'its process ended' }
    const rows = stdout.split('\n').map((line) => {
      const [table, name, type, comment] = JSON.parse(line)
      return { table, name, type, comment }
    })
    remembered = { tables: rows.filter(({ table }) => !table), columns: rows.filter(({ table }) => table) }
    return remembered
  } finally {
    removeScratchFolder(folder)
  }
}

function configIn(folder: string): string {
  // The engine waits out one interval of its metric collectors before it ends, which is a second by default.
  const options = '<engine>ENGINE = Null</engine><collect_interval_milliseconds>50</collect_interval_milliseconds>'
  const logs = LOG_TABLES.map(
    (name) => `<${name}><database>system</database><table>${name}</table>${options}</${name}>`,
  )
  return `<clickhouse><path>${escapeXml(folder)}/data/</path>
    <prepare_system_log_tables_on_startup>true</prepare_system_log_tables_on_startup>${logs.join('')}</clickhouse>`
}
