import { mergeContent } from '../catalog/content.ts'
import { blankEntity, DEFINABLE_KINDS, DEFINABLE_NAME } from '../catalog/defined.ts'
import { leftOutKindOf } from '../catalog/embedded-facts.ts'
import { CONTENT_FORMAT } from '../catalog/entity-file.ts'
import { loadCatalog } from '../catalog/load.ts'
import { type Argument, type Catalog, type Entity, type FunctionEntity, idOf } from '../catalog/schema.ts'
import { callsIn } from '../catalog/signature.ts'
import { ChdocError, didYouMean } from '../project/diagnostic.ts'
import { writeAtomic } from '../project/files.ts'
import { loadProject, type ProjectOptions } from '../project/project.ts'
import { destinationOf, fenced, localeFolder } from './destination.ts'
import { findEntity } from './find.ts'

const DEFINE = ' To document something that the engine lacks, add --define.'

export interface ScaffoldOptions extends ProjectOptions {
  /** A name, an alias, or `kind/name`. */
  name: string
  locale?: string
  /** Define an entity that the engine lacks. `name` is then `kind/name`, or a function's name. */
  define?: boolean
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
  const { catalog: engine } = await loadCatalog(project)
  // A translation may be of an entity that an English file defines.
  const catalog = locale ? mergeContent(engine, project).catalog : engine
  const entity = options.define
    ? newEntity(catalog, options.name)
    : findEntity(catalog, options.name, undefined, DEFINE)
  const { path, file, exists } = destinationOf(project, locale, entity.kind, entity.name)
  if (exists) throw new ChdocError('This file exists already, and is left as it is. Edit it instead.', { file })
  writeAtomic(path, template(entity, locale !== undefined, options.define === true), file)
  return { id: idOf(entity), file, path }
}

function newEntity(catalog: Catalog, given: string): Entity {
  const id = given.replace(/^system\./, 'system-table/')
  const [kind = '', name = ''] = id.includes('/') ? id.split(/\/(.*)/s) : [leftOutKindOf(id), id]
  const kinds = `The kinds are: ${DEFINABLE_KINDS.join(', ')}.`
  if (!kind) throw new ChdocError(`Say what "${name}" is, as in function/${name} or server-setting/${name}. ${kinds}`)
  if (!DEFINABLE_KINDS.includes(kind)) {
    throw new ChdocError(`There is no kind "${kind}".${didYouMean(kind, DEFINABLE_KINDS) || ` ${kinds}`}`)
  }
  if (!DEFINABLE_NAME.test(name)) throw new ChdocError(`"${name}" is no name. Use letters, digits, "_" and ".".`)
  const taken = catalog.entities.some(
    (entity) => entity.kind === kind && [entity.name, ...entity.aliases].includes(name),
  )
  if (taken) throw new ChdocError(`The reference has ${kind}/${name} already. Leave out --define to add to it.`)
  return blankEntity(kind, name)
}

/** The front matter of a definition. Its other keys are YAML comments until the author fills them in. */
function definition(entity: Entity): string {
  const keys = entity.type === 'setting' ? ['type: UInt64', 'default: "0"'] : []
  if (entity.kind === 'function') keys.push('category: Other')
  return ['define: true', ...[...keys, 'introduced_in: "24.10"'].map((key) => `# ${key}`), ''].join('\n')
}

function template(entity: Entity, isTranslation: boolean, defines: boolean): string {
  const own = entity.examples.flatMap(({ number, name }) => (number ? `${number}. ${name || '(no name)'}` : []))
  const changes = ['To change one, add "### Set-up for example 1" or "### Replaces example 1". The engine has:', ...own]
  const parts = [
    `---\nformat: ${CONTENT_FORMAT}\n${defines ? definition(entity) : ''}---`,
    hint(`${idOf(entity)}. Fill in what you need: an empty section changes nothing, and comments are not published.`),
    '## Description',
    hint(
      isTranslation
        ? 'The translation.'
        : defines
          ? 'What it does. Without this, it is not published.'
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
    hint(entity.syntax ? `A code block here replaces: ${entity.syntax}` : 'Give the call, in a code block.'),
    ...list('Arguments', entity.arguments, call?.arguments),
    ...(entity.kind === 'aggregate-function' ? list('Parameters', entity.parameters, call?.parameters) : []),
    '## Returned value',
    hint('What it returns. Type: `String` or `UInt8`.'),
  ]
}

function hint(text: string): string {
  return `<!-- ${text.replaceAll('-->', '->')}${text.includes('\n') ? '\n' : ' '}-->`
}
