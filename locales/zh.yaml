labels:
  colon: ：
  introducedIn: 自 {version} 版本引入。
  syntax: 语法
  aliases: 别名
  arguments: 参数
  parameters: 配置参数
  returnedValue: 返回值
  examples: 示例
  setup: 准备
  query: 查询
  result: 结果
  knownFailure: 已知此示例在当前版本中会失败，因此不显示结果。
  lacksTable: 此示例需要一个它未创建的表，因此不显示结果。
  knownFailureInText: 已知此示例在当前版本中会失败，请勿依赖其结果。
  seeAlso: 另请参阅
  columns: 列
  moreColumns: 更多列
  function: 函数
  page: 页面
  name: 名称
  type: 类型
  description: 说明
  default: 默认值
  version: 版本
  change: 变更
  restartYes: 无需重启即可生效
  restartNo: 需要重启
  restartIncreaseOnly: 无需重启即可调大
  restartDecreaseOnly: 无需重启即可调小
  beta: 测试版
  experimental: 实验性
  obsolete: 已废弃
  deprecated: 已弃用
  preview: 内部预览
  cloudOnly: 仅适用于 {product} Cloud
  notInCloud: "{product} Cloud 不支持"
  paidPlan: 仅适用于部分 {product} Cloud 套餐
  note: 注意
  tip: 提示
  info: 信息
  warning: 警告
  danger: 危险
  details: 详情
  category: "{category} 函数"
  guides: 指南
  settings: 设置
  more: 更多参考
  search: 搜索
  searchHint: 按名称或描述搜索
  nothingFound: 没有找到结果。
  menu: 菜单
  contents: 本页内容
  skipToContent: 跳到正文
  theme: 切换浅色或深色主题
  copy: 复制
  copied: 已复制
  undocumented: 此版本没有相关说明。
  aliasOf: 别名，指向
  betaSettings: Beta 设置
  experimentalSettings: 实验性设置

sections:
  home: "{product} 参考手册"
  names: 名称索引
  function: 函数
  aggregate-function: 聚合函数
  table-function: 表函数
  data-type: 数据类型
  table-engine: 表引擎
  database-engine: 数据库引擎
  format: 格式
  setting: 查询设置
  format-setting: 格式设置
  mergetree-setting: MergeTree 设置
  server-setting: 服务器设置
  preview: 测试版和实验性设置
  system-table: 系统表
  aggregate-function-combinator: 聚合函数组合器
  dictionary-layout: 字典布局
  dictionary-source: 字典数据源
  data-skipping-index: 跳数索引
  compression-codec: 压缩编解码器
  disk-type: 磁盘类型
  profile-event: 性能事件
  current-metric: 当前指标
  data-type/Int32: 整数类型 (Int, UInt)
  data-type/Float64: 浮点类型 (Float64, Float32, BFloat16)
  data-type/IntervalDay: 时间间隔类型 (IntervalDay 等)
  data-type/Point: 几何类型 (Point 等)

descriptions:
  home: 根据引擎自身的元数据生成的 {product} {version} 函数、类型、引擎、格式、设置和系统表参考。
  names: 按字母顺序排列的所有名称和别名。
  function: 为每一行计算一个值的函数，按类别排列。
  aggregate-function: 根据多行计算一个值的函数。
  table-function: 在查询中充当表的函数。
  data-type: 列和值的类型。
  table-engine: 表存储数据的方式和位置。
  database-engine: 数据库存储表的方式和位置。
  format: 读写数据所用的格式。
  setting: 用于查询、会话或用户配置的设置。可通过 SET 或查询的 SETTINGS 子句修改。
  format-setting: 控制各种格式的数据读写方式的查询设置。
  mergetree-setting: MergeTree 表的设置。可在 CREATE TABLE 的 SETTINGS 子句中指定，或通过 ALTER TABLE MODIFY SETTING 修改。
  server-setting: 服务器配置文件中的设置。带点的名称表示嵌套元素。
  preview: 尚未达到生产可用状态、仍可能变化的功能的设置。
  system-table: system 数据库中反映服务器状态的表。
  aggregate-function-combinator: 改变聚合函数行为的后缀。
  dictionary-layout: 字典在内存中的存储方式。
  dictionary-source: 字典获取数据的来源。
  data-skipping-index: 使查询跳过不可能匹配的数据颗粒的索引。
  compression-codec: 列在磁盘上的压缩或加密方式。
  disk-type: 可保存表数据的存储类型。
  profile-event: system.events 中显示的已发生事件的计数器。
  current-metric: system.metrics 中显示的当前状态指标。
  category: "{product} 的{title}：语法、参数和示例。"
  format/MySQLWire: 服务器向 MySQL 接口的客户端返回结果时使用的输出格式，由服务器自动选择。
  format/PostgreSQLWire: 服务器向 PostgreSQL 接口的客户端返回结果时使用的输出格式，由服务器自动选择。
  format/ODBCDriver2: 供 ODBC 驱动读取的二进制输出格式。开头是列名和类型，每个值都是带长度前缀的文本。

families:
  basic: 计数、求和与极值
  distinct: 去重与高频值
  quantiles: 分位数
  collecting: 收集值
  bits: 位与位图
  statistics: 统计
  sequences: 事件与区间
  timeSeries: 时间序列
  window: 窗口函数
  files: 文件与对象存储
  lakes: 数据湖
  external: 其他服务器与数据库
  generators: 生成数据
  numbers: 数值
  dates: 日期与时间
  strings: 字符串与标识符
  composite: 复合类型
  geo: 几何
  mergeTree: MergeTree 系列
  log: Log 系列
  queues: 队列与流
  csv: CSV
  tsv: TabSeparated
  json: JSON
  custom: 自定义文本
  display: 用于显示
  binary: 二进制
  logs: 日志
  schema: 数据库与表
  storage: 数据分片与存储
  replication: 复制与集群
  access: 访问控制
  settings: 设置
  monitoring: 监控
  other: 其他

categories:
  AI: AI 函数
  Arithmetic: 算术函数
  Arrays: 数组函数
  Bit: 位函数
  Bitmap: 位图函数
  Comparison: 比较函数
  Conditional: 条件函数
  Dates and Times: 日期和时间函数
  Dictionary: 字典函数
  Distance: 距离函数
  Embedded Dictionary: 内置字典函数
  Encoding: 编码函数
  Encryption: 加密函数
  Financial: 金融函数
  Geo: 地理函数
  Geo Polygon: 多边形函数
  Hash: 哈希函数
  Internal: 内部函数
  Introspection: 内省函数
  IP Address: IP 地址函数
  JSON: JSON 函数
  Logical: 逻辑函数
  Machine Learning: 机器学习函数
  Map: Map 函数
  Mathematical: 数学函数
  Natural Language Processing: 自然语言处理函数
  "Null": NULL 处理函数
  Other: 其他函数
  Random Number: 随机数函数
  Rounding: 舍入函数
  String: 字符串函数
  String Replacement: 字符串替换函数
  String Search: 字符串搜索函数
  String Splitting: 字符串拆分函数
  Time Series: 时间序列函数
  Time Window: 时间窗口函数
  Tuple: 元组函数
  Type Conversion: 类型转换函数
  URL: URL 函数
  UUID: UUID 函数
