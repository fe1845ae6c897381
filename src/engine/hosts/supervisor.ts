// The child process that keeps a ClickHouse binary running. A server cannot notice that chdoc was killed; this can.
import fs from 'node:fs'
import { execa } from 'execa'

export interface SupervisorSetup {
  folder: string
  binary: string
  args: string[]
}

const { folder, binary, args }: SupervisorSetup = JSON.parse(process.argv[2] ?? '')
const server = execa(binary, args, {
  env: { CLICKHOUSE_WATCHDOG_ENABLE: '0' },
  stdio: ['ignore', 'ignore', { file: `${folder}/stderr.log` }],
  buffer: false,
  reject: false,
})
for (const event of ['disconnect', 'SIGTERM']) process.on(event, () => server.kill('SIGKILL'))
if (!process.connected) server.kill('SIGKILL')

const { shortMessage } = await server
const logged = ['stderr.log', 'error.log']
  .flatMap((name) =>
    fs.existsSync(`${folder}/${name}`) ? fs.readFileSync(`${folder}/${name}`, 'utf8').split('\n') : [],
  )
  // The frames of a stack trace come after the message, and name exceptions too.
  .filter((line) => line.trim() && !/(^|: )\d+\. .*(@ 0x|\[0x)/.test(line))
const reason =
  logged.findLast((line) => /<(Error|Fatal)>|Exception/.test(line)) ??
  logged.at(-1) ??
  shortMessage ??
  'it ended at once'
fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
process.send?.(reason.slice(0, 500), () => process.exit())
