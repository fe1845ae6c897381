labels:
  colon: ": "
  introducedIn: Появилось в версии {version}.
  syntax: Синтаксис
  aliases: Псевдонимы
  arguments: Аргументы
  parameters: Параметры
  returnedValue: Возвращаемое значение
  examples: Примеры
  setup: Подготовка
  query: Запрос
  result: Результат
  knownFailure: В этой версии пример завершается неудачно, поэтому результат не показан.
  lacksTable: Примеру нужна таблица, которую он не создаёт, поэтому результат не показан.
  knownFailureInText: В этой версии пример завершается неудачно, поэтому не полагайтесь на его результат.
  seeAlso: См. также
  columns: Столбцы
  moreColumns: Другие столбцы
  function: Функция
  page: Страница
  name: Имя
  type: Тип
  description: Описание
  default: По умолчанию
  version: Версия
  change: Изменение
  restartYes: Применяется без перезапуска
  restartNo: Требует перезапуска
  restartIncreaseOnly: Можно увеличить без перезапуска
  restartDecreaseOnly: Можно уменьшить без перезапуска
  beta: Бета
  experimental: Экспериментально
  obsolete: Устарело
  deprecated: Не рекомендуется
  preview: Закрытое тестирование
  cloudOnly: Только в {product} Cloud
  notInCloud: Не поддерживается в {product} Cloud
  paidPlan: Только в некоторых тарифах {product} Cloud
  note: Примечание
  tip: Совет
  info: Информация
  warning: Внимание
  danger: Опасно
  details: Подробности
  category: "Функции: {category}"
  guides: Руководства
  settings: Настройки
  more: Другие разделы
  search: Поиск
  searchHint: Поиск по имени или описанию
  nothingFound: Ничего не найдено.
  menu: Меню
  contents: На этой странице
  skipToContent: Перейти к содержимому
  theme: Светлая или тёмная тема
  copy: Копировать
  copied: Скопировано
  undocumented: В этой версии нет описания.
  aliasOf: Синоним для
  betaSettings: Бета-настройки
  experimentalSettings: Экспериментальные настройки

sections:
  home: Справочник {product}
  names: Указатель имён
  function: Функции
  aggregate-function: Агрегатные функции
  table-function: Табличные функции
  data-type: Типы данных
  table-engine: Движки таблиц
  database-engine: Движки баз данных
  format: Форматы
  setting: Настройки запросов
  format-setting: Настройки форматов
  mergetree-setting: Настройки MergeTree
  server-setting: Настройки сервера
  preview: Бета- и экспериментальные настройки
  system-table: Системные таблицы
  aggregate-function-combinator: Комбинаторы агрегатных функций
  dictionary-layout: Способы размещения словарей
  dictionary-source: Источники словарей
  data-skipping-index: Индексы пропуска данных
  compression-codec: Кодеки сжатия
  disk-type: Типы дисков
  profile-event: События профилирования
  current-metric: Текущие метрики
  data-type/Int32: Целые типы (Int, UInt)
  data-type/Float64: Типы с плавающей точкой (Float64, Float32, BFloat16)
  data-type/IntervalDay: Интервальные типы (IntervalDay и другие)
  data-type/Point: Геометрические типы (Point и другие)

descriptions:
  home: Функции, типы, движки, форматы, настройки и системные таблицы {product} {version} по метаданным самого сервера.
  names: Все имена и псевдонимы справочника по алфавиту.
  function: Функции, вычисляющие значение для каждой строки, по категориям.
  aggregate-function: Функции, вычисляющие одно значение по множеству строк.
  table-function: Функции, которые заменяют таблицу в запросе.
  data-type: Типы столбцов и значений.
  table-engine: Как и где таблица хранит данные.
  database-engine: Как и где база данных хранит таблицы.
  format: Форматы чтения и записи данных.
  setting: Настройки запроса, сессии или профиля пользователя. Задаются командой SET или в секции SETTINGS запроса.
  format-setting: Настройки запросов, управляющие чтением и записью данных в разных форматах.
  mergetree-setting: Настройки таблиц MergeTree. Задаются в секции SETTINGS запроса CREATE TABLE или через ALTER TABLE MODIFY SETTING.
  server-setting: Настройки в конфигурационном файле сервера. Имя с точками означает вложенные элементы.
  preview: Настройки возможностей, которые ещё не готовы к промышленной эксплуатации и могут измениться.
  system-table: Таблицы базы данных system, отражающие состояние сервера.
  aggregate-function-combinator: Суффиксы, меняющие работу агрегатной функции.
  dictionary-layout: Как словарь хранится в памяти.
  dictionary-source: Откуда словарь получает данные.
  data-skipping-index: Индексы, позволяющие запросу пропускать заведомо неподходящие гранулы.
  compression-codec: Как столбец сжимается или шифруется на диске.
  disk-type: Виды хранилищ для данных таблиц.
  profile-event: Счётчики произошедших событий из таблицы system.events.
  current-metric: Показатели текущего состояния из таблицы system.metrics.
  category: "{title} в {product}: синтаксис, аргументы и примеры."
  format/MySQLWire: Выходной формат, в котором сервер отвечает клиентам интерфейса MySQL. Сервер выбирает его сам.
  format/PostgreSQLWire: Выходной формат, в котором сервер отвечает клиентам интерфейса PostgreSQL. Сервер выбирает его сам.
  format/ODBCDriver2: Двоичный выходной формат для драйвера ODBC. Сначала идёт заголовок с именами и типами столбцов, а каждое значение записано как текст с длиной перед ним.

families:
  basic: Подсчёт, суммы и экстремумы
  distinct: Уникальные и частые значения
  quantiles: Квантили
  collecting: Сбор значений
  bits: Биты и битовые карты
  statistics: Статистика
  sequences: События и интервалы
  timeSeries: Временные ряды
  window: Оконные функции
  files: Файлы и объектные хранилища
  lakes: Озёра данных
  external: Другие серверы и базы данных
  generators: Генерация данных
  numbers: Числа
  dates: Дата и время
  strings: Строки и идентификаторы
  composite: Составные типы
  geo: Геометрия
  mergeTree: Семейство MergeTree
  log: Семейство Log
  queues: Очереди и потоки
  csv: CSV
  tsv: TabSeparated
  json: JSON
  custom: Произвольный текст
  display: Для просмотра
  binary: Двоичные
  logs: Журналы
  schema: Базы данных и таблицы
  storage: Куски и хранение
  replication: Репликация и кластеры
  access: Управление доступом
  settings: Настройки
  monitoring: Мониторинг
  other: Прочее

categories:
  AI: Функции ИИ
  Arithmetic: Арифметические функции
  Arrays: Функции для массивов
  Bit: Битовые функции
  Bitmap: Функции для битовых карт
  Comparison: Функции сравнения
  Conditional: Условные функции
  Dates and Times: Функции для дат и времени
  Dictionary: Функции для словарей
  Distance: Функции расстояния
  Embedded Dictionary: Функции для встроенных словарей
  Encoding: Функции кодирования
  Encryption: Функции шифрования
  Financial: Финансовые функции
  Geo: Географические функции
  Geo Polygon: Функции для полигонов
  Hash: Хеш-функции
  Internal: Внутренние функции
  Introspection: Функции интроспекции
  IP Address: Функции для IP-адресов
  JSON: Функции для JSON
  Logical: Логические функции
  Machine Learning: Функции машинного обучения
  Map: Функции для Map
  Mathematical: Математические функции
  Natural Language Processing: Функции обработки естественного языка
  "Null": Функции для NULL
  Other: Прочие функции
  Random Number: Функции случайных чисел
  Rounding: Функции округления
  String: Строковые функции
  String Replacement: Функции замены в строках
  String Search: Функции поиска в строках
  String Splitting: Функции разбиения строк
  Time Series: Функции для временных рядов
  Time Window: Функции временных окон
  Tuple: Функции для кортежей
  Type Conversion: Функции преобразования типов
  URL: Функции для URL
  UUID: Функции для UUID
