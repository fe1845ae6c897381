/** What authors have called each part of an entry, in lower case. The first spelling is the one that chdoc writes. */
export const LABELS = {
  description: ['description', 'описание', '描述', '说明'],
  syntax: ['syntax', 'signature', 'синтаксис', '语法', '语法形式'],
  arguments: ['arguments', 'argument', 'argument(s)', 'input arguments', 'аргументы', 'аргумент', '参数'],
  parameters: ['parameters', 'parameter', 'parameter(s)', 'input parameters', 'параметры', 'параметр'],
  returnedValue: [
    ...['returned value', 'returned values', 'returned value(s)', 'return value', 'return values', 'returns'],
    ...['возвращаемое значение', 'возвращаемые значения', '返回值'],
  ],
  examples: [
    ...['examples', 'example', 'example(s)', 'usage example', 'usage examples', 'call example', 'for example'],
    ...['example of use', 'examples of use', 'example of usage', 'пример', 'примеры', 'пример использования'],
    ...['примеры использования', 'например', '示例', '使用示例', '例子', '例如'],
  ],
  seeAlso: ['see also', 'related', 'смотрите также', 'см. также', '另请参阅', '另请参见', '参见', '参考'],
  unplaced: ['unplaced'],
  type: ['type', 'types', 'тип', 'типы', '类型'],
  aliases: ['alias', 'aliases', 'alias(es)', 'synonym', 'synonyms', 'синоним', 'синонимы', '别名'],
  default: ['default value', 'default', 'значение по умолчанию', 'по умолчанию', '默认值'],
  query: ['query', 'queries', 'the query', 'the queries', 'запрос', 'запросы', '查询', '查询语句'],
  result: ['result', 'results', 'response', 'output', 'результат', 'ответ', '结果', '返回结果'],
} as const
export type Label = keyof typeof LABELS

/** Words that join the items of a list of types. */
export const CONJUNCTIONS = ['or', 'and', 'или', 'и', '或者', '或', '和'] as const

/** The script that gives away a page's language. Japanese is before Chinese, whose script it uses too. */
export const SCRIPTS: Record<string, RegExp> = {
  ru: /\p{Script=Cyrillic}/gu,
  ja: /[\p{Script=Hiragana}\p{Script=Katakana}]/gu,
  zh: /\p{Script=Han}/gu,
}

const BY_SPELLING = new Map(
  Object.entries(LABELS).flatMap(([label, spellings]) => spellings.map((text) => [text as string, label as Label])),
)

/** The label that a heading or a line is, whatever its emphasis, anchor and punctuation. */
export function labelIn(text: string): Label | undefined {
  const words = withoutAnchor(text).replace(/[*_:：]/g, '')
  return BY_SPELLING.get(
    words
      .trim()
      .replace(/[.。]$/, '')
      .replace(/\s+/g, ' ')
      .toLowerCase(),
  )
}

export function titleOf(label: Label): string {
  return LABELS[label][0].replace(/^./, (letter) => letter.toUpperCase())
}

export function withoutAnchor(heading: string): string {
  return heading.replace(/\\?[{(]#[^{}()]*[})]\s*$/, '').trim()
}
