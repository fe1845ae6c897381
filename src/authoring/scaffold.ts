import { CONTENT_FORMAT } from '../catalog/entity-file.ts'
import { loadCatalog } from '../catalog/load.ts'
import { type Argument, type Entity, type FunctionEntity, idOf } from '../catalog/schema.ts'
import { callsIn } from '../catalog/signature.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { writeAtomic } from '../project/files.ts'
import { loadProject, type ProjectOptions } from '../project/project.ts'
import { destinationOf, fenced, localeFolder } from './destination.ts'
import { findEntity } from './find.ts'

export interface ScaffoldOptions extends ProjectOptions {
  /** A name, an alias, or `kind/name`. */
  name: string
  locale?: string
}

export interface Scaffold {
  id: string
  file: string
  path: string
}

/** Creates an entity's file under `content/`. Until the author fills it in, it changes nothing. */
export async function scaffold(options: ScaffoldOptions): Promise<Scaffold> {
  const project = loadProject(options)
  const locale = localeFolder(options.locale)
  const entity = findEntity((await loadCatalog(project)).catalog, options.name)
  const { path, file, exists } = destinationOf(project, locale, entity.kind, entity.name)
  if (exists) throw new ChdocError('This file exists already, and is left as it is. Edit it instead.', { file })
  writeAtomic(path, template(entity, locale !== undefined), file)
  return { id: idOf(entity), file, path }
}

function template(entity: Entity, isTranslation: boolean): string {
  const own = entity.examples.flatMap(({ number, name }) => (number ? `${number}. ${name || '(no name)'}` : []))
  const changes = ['To change one, add "### Set-up for example 1" or "### Replaces example 1". The engine has:', ...own]
  const parts = [
    `---\nformat: ${CONTENT_FORMAT}\n---`,
    hint(`${idOf(entity)}. Fill in what you need: an empty section changes nothing, and comments are not published.`),
    '## Description',
    hint(
      isTranslation
        ? 'The translation.'
        : 'Added after the engine\'s. To replace it, put "replace: [description]" in the front matter.',
    ),
    ...(entity.type === 'function' ? functionSections(entity) : []),
    '## Examples',
    ...(own.length ? [hint(`Examples here are added to the engine's.\n${changes.join('\n')}`)] : []),
    '### Example',
    hint('Write a query, and leave the result empty: chdoc verify --update fills it in.'),
    fenced('', 'sql title=Query'),
    fenced('', 'response title=Response'),
    '## See also',
    hint('One item a line, such as: - `name`'),
  ]
  return `${parts.join('\n\n')}\n`
}

function functionSections(entity: FunctionEntity): string[] {
  const [call] = callsIn(entity.syntax, [entity.name, ...entity.aliases])
  const list = (title: string, known: Argument[], inSyntax: string[] = []): string[] => {
    const names = known.length ? known.map(({ name }) => name).filter(Boolean) : inSyntax
    const items = (names.length ? names : ['name']).map((name) => {
      const types = known.find((item) => item.name === name)?.types ?? []
      return `- \`${name}\` — What it is. Type: \`${types.join('` or `') || 'String'}\`.`
    })
    return [`## ${title}`, hint(`Move the items that you change out of this comment:\n${items.join('\n')}`)]
  }
  return [
    '## Syntax',
    hint(
      entity.syntax
        ? `A code block here replaces: ${entity.syntax}`
        : 'The engine has none. Give the call, in a code block.',
    ),
    ...list('Arguments', entity.arguments, call?.arguments),
    ...(entity.kind === 'aggregate-function' ? list('Parameters', entity.parameters, call?.parameters) : []),
    '## Returned value',
    hint('What it returns. Type: `String` or `UInt8`.'),
  ]
}

function hint(text: string): string {
  return `<!-- ${text.replaceAll('-->', '->')}${text.includes('\n') ? '\n' : ' '}-->`
}
