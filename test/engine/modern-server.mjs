// Stands in for `clickhouse server --config-file=FILE`, with the ClickHouse inside the installed chdb package.
// That library exports `clickhouse local`, which can listen for HTTP, but the package's Node binding does not.
import fs from 'node:fs'
import { libchdbPath } from 'chdb/libchdb'
import { DataType, load, open } from 'ffi-rs'

open({ library: 'chdb', path: libchdbPath() })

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
load({
  library: 'chdb',
  funcName: 'chdb_query_cmdline',
  retType: DataType.External,
  paramsType: [DataType.I32, DataType.StringArray],
  paramsValue: [args.length, args],
})
// The call returns only after an error, which the library has printed.
process.exit(1)
