labels:
  colon: ": "
  introducedIn: Introduced in version {version}.
  syntax: Syntax
  aliases: Aliases
  arguments: Arguments
  parameters: Parameters
  returnedValue: Returned value
  examples: Examples
  setup: Set-up
  query: Query
  result: Result
  knownFailure: This example is known to fail on this version, so no result is shown.
  lacksTable: This example needs a table that it does not create, so no result is shown.
  knownFailureInText: This example is known to fail on this version, so do not rely on its result.
  seeAlso: See also
  columns: Columns
  moreColumns: More columns
  function: Function
  page: Page
  name: Name
  type: Type
  description: Description
  default: Default
  version: Version
  change: Change
  restartYes: Applies without a restart
  restartNo: Needs a restart
  restartIncreaseOnly: Can be raised without a restart
  restartDecreaseOnly: Can be lowered without a restart
  beta: Beta
  experimental: Experimental
  obsolete: Obsolete
  deprecated: Deprecated
  preview: Private preview
  cloudOnly: Only in {product} Cloud
  notInCloud: Not supported in {product} Cloud
  paidPlan: Only on some {product} Cloud plans
  note: Note
  tip: Tip
  info: Info
  warning: Warning
  danger: Danger
  details: Details
  category: "{category} functions"
  guides: Guides
  settings: Settings
  more: More reference
  search: Search
  searchHint: Search by name or description
  nothingFound: Nothing was found.
  menu: Menu
  contents: On this page
  skipToContent: Skip to the content
  theme: Switch between light and dark
  copy: Copy
  copied: Copied
  undocumented: This version has no description of it.
  aliasOf: Alias of
  betaSettings: Beta settings
  experimentalSettings: Experimental settings

sections:
  home: "{product} reference"
  names: Index of names
  function: Functions
  aggregate-function: Aggregate functions
  table-function: Table functions
  data-type: Data types
  table-engine: Table engines
  database-engine: Database engines
  format: Formats
  setting: Query settings
  format-setting: Format settings
  mergetree-setting: MergeTree settings
  server-setting: Server settings
  preview: Beta and experimental settings
  system-table: System tables
  aggregate-function-combinator: Aggregate function combinators
  dictionary-layout: Dictionary layouts
  dictionary-source: Dictionary sources
  data-skipping-index: Data skipping indexes
  compression-codec: Compression codecs
  disk-type: Disk types
  profile-event: Profile events
  current-metric: Current metrics
  # The titles of pages that describe a whole family.
  data-type/Int32: Integer types (Int, UInt)
  data-type/Float64: Floating-point types (Float64, Float32, BFloat16)
  data-type/IntervalDay: Interval types (IntervalDay and others)
  data-type/Point: Geometric types (Point and others)

descriptions:
  home: The functions, types, engines, formats, settings and system tables of {product} {version}, from the engine's own metadata.
  names: Every name and alias in this reference, in alphabetical order.
  function: Functions that compute a value for each row, by category.
  aggregate-function: Functions that compute one value from many rows.
  table-function: Functions that stand for a table in a query.
  data-type: The types of columns and values.
  table-engine: How and where a table keeps its data.
  database-engine: How and where a database keeps its tables.
  format: The formats in which data is read and written.
  setting: Settings for a query, a session or a user's profile. Change one with SET, or in a query's SETTINGS clause.
  format-setting: Query settings that control how data is read and written in each format.
  mergetree-setting: Settings of a MergeTree table. Give them in the SETTINGS clause of CREATE TABLE, or with ALTER TABLE MODIFY SETTING.
  server-setting: Settings in the server's configuration file. A name with dots stands for nested elements.
  preview: Settings for features that are not yet ready for production, and that may still change.
  system-table: The tables of the system database, which show the server's state.
  aggregate-function-combinator: Suffixes that change how an aggregate function works.
  dictionary-layout: How a dictionary is kept in memory.
  dictionary-source: Where a dictionary gets its data.
  data-skipping-index: Indexes that let a query skip granules which cannot match.
  compression-codec: How a column is compressed or encrypted on disk.
  disk-type: The kinds of storage that can hold a table's data.
  profile-event: Counters of what has happened, as shown in system.events.
  current-metric: Gauges of what is happening now, as shown in system.metrics.
  category: "{title} in {product}, with their syntax, arguments and examples."
  # Used where the engine has no text.
  format/MySQLWire: The output format in which the server answers clients of its MySQL interface. The server picks it by itself.
  format/PostgreSQLWire: The output format in which the server answers clients of its PostgreSQL interface. The server picks it by itself.
  format/ODBCDriver2: The binary output format that the ODBC driver reads. A header of column names and types comes first, and each value is text with its length before it.

families:
  basic: Counts, sums and extremes
  distinct: Distinct and frequent values
  quantiles: Quantiles
  collecting: Collecting values
  bits: Bits and bitmaps
  statistics: Statistics
  sequences: Events and intervals
  timeSeries: Time series
  window: Window functions
  files: Files and object storage
  lakes: Data lakes
  external: Other servers and databases
  generators: Generated data
  numbers: Numbers
  dates: Dates and times
  strings: Strings and identifiers
  composite: Composite types
  geo: Geometry
  mergeTree: MergeTree family
  log: Log family
  queues: Queues and streams
  csv: CSV
  tsv: TabSeparated
  json: JSON
  custom: Custom text
  display: For display
  binary: Binary
  logs: Logs
  schema: Databases and tables
  storage: Parts and storage
  replication: Replication and clusters
  access: Access control
  settings: Settings
  monitoring: Monitoring
  other: Other

categories:
  Arrays: Array functions
  Dates and Times: Date and time functions
  Embedded Dictionary: Embedded dictionary functions
  Geo Polygon: Polygon functions
  IP Address: IP address functions
  Machine Learning: Machine learning functions
  Natural Language Processing: Natural language processing functions
  "Null": Functions for NULL
  Random Number: Random number functions
  String Replacement: String replacement functions
  String Search: String search functions
  String Splitting: String splitting functions
  Time Series: Time series functions
  Time Window: Time window functions
  Type Conversion: Type conversion functions
