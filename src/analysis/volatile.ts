// What depends on the clock, chance or the machine. The engine's own `deterministic` flag says something else.

/** A function whose value differs from run to run, or from one machine to the next. */
export interface VolatileFunctions {
  source: 'clock' | 'chance' | 'machine'
  reason: string
  /** In lower case. A `*` stands for any letters. */
  names: string
}

export const VOLATILE_FUNCTIONS: readonly VolatileFunctions[] = [
  { source: 'clock', reason: 'the time', names: 'now now64 nowinblock nowinblock64 utctimestamp utc_timestamp' },
  { source: 'clock', reason: 'the date', names: 'today yesterday' },
  { source: 'clock', reason: 'how long the server has run', names: 'uptime zookeepersessionuptime' },
  { source: 'clock', reason: 'when the query started', names: '*querystarttime *query_start_time' },
  { source: 'chance', reason: 'random values', names: 'rand* fuzzbits fuzzquery obfuscatequery' },
  { source: 'chance', reason: 'new ids', names: 'generateuuid* generateulid generatesnowflakeid datetimetouuidv7' },
  { source: 'chance', reason: 'a random id for the schema', names: 'structuretocapnprotoschema' },
  { source: 'chance', reason: 'ids of the query', names: '*queryid query_id initial_query_id' },
  { source: 'chance', reason: 'ids of the session', names: 'connectionid connection_id tid' },
  { source: 'chance', reason: 'ids of the transaction', names: 'transaction*id transaction*snapshot' },
  { source: 'machine', reason: 'arithmetic picked by processor', names: '*transposed *transposedquantized' },
  { source: 'machine', reason: 'the host', names: 'hostname fqdn fullhostname displayname getoskernelversion' },
  { source: 'machine', reason: 'its disks', names: 'filesystem*' },
  { source: 'machine', reason: 'the build', names: 'version revision buildid addresstoline* addresstosymbol' },
  { source: 'machine', reason: 'the server', names: 'serveruuid tcpport getserverport getserversetting getmacro' },
  { source: 'machine', reason: "the server's time zone", names: 'timezone servertimezone' },
  {
    source: 'machine',
    reason: 'the login',
    names: 'user currentuser current_user authenticateduser session_user sessionuser',
  },
  { source: 'machine', reason: "the login's roles", names: 'currentroles enabledroles defaultroles' },
  { source: 'machine', reason: "the login's profiles", names: 'currentprofiles enabledprofiles defaultprofiles' },
]

const patternOf = (names: string): RegExp => new RegExp(`^(?:${names.replaceAll(' ', '|').replaceAll('*', '\\w*')})$`)

const VOLATILE_FUNCTION = patternOf(VOLATILE_FUNCTIONS.map(({ names }) => names).join(' '))

export const CLOCK_FUNCTION = patternOf(
  VOLATILE_FUNCTIONS.flatMap(({ source, names }) => (source === 'clock' ? names : [])).join(' '),
)

/** Volatile functions that may be written without brackets. */
export const VOLATILE_KEYWORD = /^(?:CURRENT_(?:TIMESTAMP|DATE|TIME|USER)|CURDATE|LOCALTIME(?:STAMP)?|UTC_TIMESTAMP)$/

/** Volatile functions that may be written without brackets where no column or alias has their name. */
export const VOLATILE_WORD = /^(?:NOW|TODAY|YESTERDAY)$/

/** These formats tell how long the query took. */
export const VOLATILE_FORMAT = /WithProgress$/i

/** Random unless seeded, with the number of arguments that includes the seed. */
const SEEDED: Record<string, number> = {
  arrayshuffle: 2,
  arraypartialshuffle: 3,
  arrayrandomsample: 3,
  grouparraysample: 2,
  generaterandomstructure: 2,
  generaterandom: 2,
  fuzzjson: 2,
}

/** These take a date without a year to be in this year. */
const GUESSES_YEAR = /^parsedatetime\w*besteffort/
const DATE_WITHOUT_YEAR =
  /^(?!.*(?:\d{4}|\d+[-/. ]\w+[-/. ]\d+(?![\d:])))(?=.*\d).*(?:\d:\d\d|\b(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec))/i

/** For `isVolatileCall`: of the arguments given as `name = value`, only a seed counts. The others have no name. */
export function countArguments(names: readonly (string | undefined)[]): number {
  return names.filter((name) => !name || name === 'random_seed').length
}

/** `name` is in lower case. `literal` is the first of its `count` arguments, where that is a string. */
export function isVolatileCall(name: string, count: number, literal = ''): boolean {
  if (Object.hasOwn(SEEDED, name)) return count < (SEEDED[name] ?? 0)
  if (GUESSES_YEAR.test(name)) return DATE_WITHOUT_YEAR.test(literal)
  return VOLATILE_FUNCTION.test(name) || VOLATILE_KEYWORD.test(name.toUpperCase())
}

/** The result of these does not depend on their argument's value. */
export const IGNORES_VALUE = /^(?:totypename|tocolumntypename|ignore|isconstant|timezoneof|defaultvalueofargumenttype)$/

/** The length of these is fixed, whatever they hold. */
export const FIXED_LENGTH =
  /^(?:length random(?:string|fixedstring|printableascii)|lengthutf8 randomstringutf8|length array(?:partial)?shuffle)$/

/** System tables that are the same on every machine with this build. All others tell of the machine's state. */
export const FIXED_TABLE =
  /^(?:one|numbers(?:_mt)?|zeros(?:_mt)?|primes|functions|table_functions|table_engines|database_engines|data_type_families|formats|aggregate_function_combinators|collations|time_zones|keywords|codecs|tokenizers|unicode|documentation|settings|settings_changes|merge_tree_settings)$/

/** System tables that describe other tables. They are fixed for a table that the page made, but for some columns. */
export const SCHEMA_TABLE =
  /^(?:tables|columns|databases|dictionaries|parts(?:_columns)?|projection\w+|data_skipping_indices|mutations|detached_\w+)$/
export const MACHINE_COLUMN = /uuid|path|_time$|duration|bytes_allocated|^origin$/
/** The columns of these tables that follow from a table's partition key, and those that follow from any of its values. */
export const PARTITION_COLUMNS = ['partition', 'partition_id', 'name', 'part_name', 'min_date', 'max_date']
export const SIZE_COLUMN = /bytes|^hash_of|_hash_/

/** What SHOW or CHECK may tell of the machine's state. */
export const VOLATILE_SHOW =
  /^(?:PROCESSLIST|DATABASES|CLUSTERS?|USERS|ROLES|GRANTS|ACCESS|QUOTAS?|PROFILES|MERGES|CHANGED|FILESYSTEM|GRANT)$/

/** Table functions whose every column is random. */
export const RANDOM_TABLE = /^(?:generateRandom|fuzzJSON|fuzzQuery)$/i
