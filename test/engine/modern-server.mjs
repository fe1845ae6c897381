// Stands in for `clickhouse server --config-file=FILE`, with the ClickHouse inside the installed chdb package.
// That library exports `clickhouse local`, which can listen for HTTP, but the package's Node binding does not.
import fs from 'node:fs'
import { libchdbPath } from 'chdb/libchdb'
import { DataType, load, open } from 'ffi-rs'

open({ library: 'chdb', path: libchdbPath() })
const call = (funcName, retType, paramsType, paramsValue) =>
  load({ library: 'chdb', funcName, retType, paramsType, paramsValue })

// `clickhouse local` logs in as `default` with no password, and needs a grant to listen. So that user loses its password.
const configArg = process.argv.find((arg) => arg.startsWith('--config-file='))
const [, users] = /<users_config>(.*)<\/users_config>/.exec(fs.readFileSync(configArg.replace(/.*?=/, ''), 'utf8'))
const letIn = (user) =>
  user
    .replace(/<password>.*<\/password>/, '<no_password/>')
    .replace('</grants>', '<query>GRANT SYSTEM LISTEN ON *.*</query></grants>')
fs.writeFileSync(users, fs.readFileSync(users, 'utf8').replace(/<users><default>.*?<\/default>/s, letIn))

const statements = [
  // The `default` of `clickhouse local` reads any file as a table, which a server's does not.
  'DROP DATABASE default',
  'CREATE DATABASE default',
  'SYSTEM START LISTEN HTTP',
  // It serves for as long as its own query runs. The hour ends a server whose test was killed.
  'SELECT sleepEachRow(1) FROM numbers(3600) SETTINGS max_block_size = 1 FORMAT Null',
]
const args = ['clickhouse', configArg, `--query=${statements.join('; ')}`]
const result = call('chdb_query_cmdline', DataType.External, [DataType.I32, DataType.StringArray], [args.length, args])
fs.writeSync(2, `${call('chdb_result_error', DataType.String, [DataType.External], [result])}\n`)
// After a failed start, the library's destructors would keep `process.exit` waiting for ever.
process.kill(process.pid, 'SIGKILL')
