// What depends on the clock, chance or the machine. The engine's own `deterministic` flag says something else.

/** Names are in lower case. The distances over `QBit` pick their arithmetic by processor. */
export const VOLATILE_FUNCTION =
  /^(?:now(?:64|inblock\d*)?|today|yesterday|utc_?timestamp|rand\w*|generate(?:uuid\w*|ulid|snowflakeid)|datetimetouuidv7|\w+transposed(?:quantized)?|fuzzbits|obfuscatequery|structuretocapnprotoschema|fuzzquery|hostname|fqdn|fullhostname|displayname|uptime|zookeepersessionuptime|version|revision|buildid|serveruuid|tcpport|getserverport|getserversetting|getoskernelversion|filesystem\w+|(?:initial_?)?query_?(?:id|start_?time)|currentqueryid|connection_?id|(?:current_?|authenticated|session_?)?user|current(?:profiles|roles)|(?:enabled|default)(?:profiles|roles)|(?:server)?timezone|addresstoline\w*|addresstosymbol|tid|getmacro|transaction\w*(?:id|snapshot))$/

/** These also work without brackets. */
export const VOLATILE_KEYWORD = /^(?:CURRENT_(?:TIMESTAMP|DATE|TIME|USER)|CURDATE|LOCALTIME(?:STAMP)?|UTC_TIMESTAMP)$/

/** So do these, where nothing else has the name. */
export const VOLATILE_WORD = /^(?:NOW|TODAY|YESTERDAY)$/

/** These formats tell how long the query took. */
export const VOLATILE_FORMAT = /WithProgress$/i

/** Random unless seeded, with the number of arguments that includes the seed. */
export const SEEDED: Record<string, number> = {
  arrayshuffle: 2,
  arraypartialshuffle: 3,
  arrayrandomsample: 3,
  grouparraysample: 2,
  generaterandomstructure: 2,
  generaterandom: 2,
  fuzzjson: 2,
}

/** The result of these does not depend on their argument's value. */
export const IGNORES_VALUE = /^(?:totypename|tocolumntypename|ignore|isconstant|timezoneof|defaultvalueofargumenttype)$/

/** The length of these is fixed, whatever they hold. */
export const FIXED_LENGTH =
  /^(?:length random(?:string|fixedstring|printableascii)|lengthutf8 randomstringutf8|length array(?:partial)?shuffle)$/

/** System tables that are the same on every machine with this build. All others tell of the machine's state. */
export const FIXED_TABLE =
  /^(?:one|numbers(?:_mt)?|zeros(?:_mt)?|primes|functions|table_functions|table_engines|database_engines|data_type_families|formats|aggregate_function_combinators|collations|time_zones|keywords|codecs|tokenizers|unicode|contributors|licenses|documentation|settings|settings_changes|merge_tree_settings)$/

/** System tables that describe other tables. They are fixed for a table that the page made, but for some columns. */
export const SCHEMA_TABLE =
  /^(?:tables|columns|databases|dictionaries|parts(?:_columns)?|projection\w+|data_skipping_indices|mutations|detached_\w+)$/
export const MACHINE_COLUMN = /uuid|path|_time$|duration|bytes_allocated|^origin$/

/** What SHOW may list of the machine's state. */
export const VOLATILE_SHOW =
  /^(?:PROCESSLIST|DATABASES|CLUSTERS?|USERS|ROLES|GRANTS|ACCESS|QUOTAS?|PROFILES|MERGES|CHANGED|FILESYSTEM)$/

/** Table functions whose every column is random. */
export const RANDOM_TABLE = /^(?:generateRandom|fuzzJSON|fuzzQuery)$/i
