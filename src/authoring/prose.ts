import type { Entity } from '../catalog/schema.ts'

/** Markdown on one line, without the addresses of its links. */
export function visibleText(markdown: string): string {
  return markdown
    .replace(/!?\[((?:[^[\]]|\[[^[\]]*\])*)\]\((?:[^()\s]|\([^()\s]*\))*\)/g, '$1')
    .replace(/\s+/g, ' ')
    .trim()
}

/** The words that a reader sees, for telling which of two texts says more. Code blocks and markup do not count. */
export function wordsOf(markdown: string): string[] {
  const prose = markdown.replace(
    /^\s*(`{3,}|~{3,})[\s\S]*?^\s*\1|^\s*(?:!!!|:::|[┌│└]).*|<\/?[A-Z]\w* ?\/?>|\[![A-Z]+\]|<!--[\s\S]*?-->/gm,
    ' ',
  )
  return (
    visibleText(prose)
      .normalize()
      .toLowerCase()
      .replace(/(?<=\p{L})-(?=\p{L})/gu, '')
      .match(/\p{Script=Han}|[\p{L}\d_]+/gu) ?? []
  )
}

/** All that the engine says of an entity, field by field. */
export function textsOf(entity: Entity): string[] {
  const fields = entity.type === 'function' ? [...entity.parameters, ...entity.arguments, entity.returnedValue] : []
  return [
    entity.description,
    ...fields.map(({ description, types }) => [description, ...types].join(' ')),
    ...entity.examples.flatMap(({ name, query }) => [name, query]),
  ]
}
