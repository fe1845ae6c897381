// `build --regions`: fills the marked regions of a site that chdoc did not make, and writes nothing else.
import { type Entity, idOf } from '../../catalog/schema.ts'
import { ChdocError, type Diagnostic } from '../../project/diagnostic.ts'
import { encode } from '../../project/files.ts'
import { type Generation, styleOf } from '../generate.ts'
import { LinkIndex } from '../links/link-index.ts'
import { settleLinks } from '../links/settle.ts'
import type { FileChange } from '../output/folder.ts'
import { faultOf, withRegion } from '../output/regions.ts'
import { pagesOf } from '../plan/page.ts'
import { planReference } from '../plan/reference.ts'
import { select } from '../plan/select.ts'
import { Sources } from '../plan/sources.ts'
import { createRenderer, loadTemplates } from '../write/templates.ts'
import { PageWriter } from '../write/writer.ts'
import { withOldAnchors } from './anchors.ts'
import { entriesIn, fillEntries, VERSION_BADGE } from './fill-entries.ts'
import { fillEntity, fillPreview, withoutRepeats } from './fill-page.ts'
import type { Filling, RegionDraft } from './filling.ts'
import type { OldEntry } from './old-entries.ts'
import { anchorsAround, type Region } from './region.ts'
import { SiteIndex } from './site-index.ts'
import { destinationsOf } from './site-links.ts'
import { findSubject, type Reference, type Subject } from './subject.ts'
import { surveySite } from './survey.ts'

/** What became of one page's region. */
export interface RegionOutcome {
  file: string
  line: number
  /** Why it was left alone. Undefined where it was filled. */
  left?: string
  /** The entries that stay as they were, because the engine lacks them. */
  kept: string[]
}

export interface FilledRegions {
  changes: FileChange[]
  regions: RegionOutcome[]
  /** Faults in content/ or the templates, after which nothing may be written. */
  diagnostics: Diagnostic[]
  /** Faults of single pages of the site, which leave the others to be filled. */
  faults: Diagnostic[]
}

interface Job {
  region: Region
  subject: Subject
  entries: OldEntry[]
}

export function fillRegions({ project, config, catalog, folder, memo }: Generation): FilledRegions {
  const style = styleOf(project, config, memo)
  const { target } = style
  const { selected, diagnostics } = select(catalog.entities, { ...config, internal: true })
  const planned = planReference(catalog.entities, { ...style, config: { ...config, paths: {} } }).flatMap(pagesOf)
  const reference: Reference = { pages: planned, index: new LinkIndex(planned), views: catalog.views }
  const { index } = reference
  const { pages, regions, faults, fileInFolder, isTranslation } = surveySite(project, folder, style)
  const outcomes = new Map<Region, Pick<RegionOutcome, 'left' | 'kept'>>()
  const labelOf = ({ page }: Region): string => folder.labelOf(fileInFolder(page))
  const excluded = new Set(catalog.entities.map(idOf))
  for (const entity of selected) excluded.delete(idOf(entity))
  const isSelected = (entity: Entity): boolean => !excluded.has(idOf(entity))

  const jobs = regions.flatMap((region): Job[] => {
    const subject = isTranslation(region.page) ? 'it is in another language' : findSubject(region, reference)
    const isExcluded = typeof subject === 'object' && subject.entities.length > 0 && !subject.entities.some(isSelected)
    const fault = faultOf(region.markers)
    if (typeof subject === 'string') outcomes.set(region, { left: subject, kept: [] })
    else if (isExcluded) outcomes.set(region, { left: 'build.include or build.exclude leaves it out', kept: [] })
    else if (fault) faults.push({ severity: 'error', file: labelOf(region), ...fault })
    else return [{ region, subject, entries: entriesIn(region, subject, index, target) }]
    return []
  })
  const mdx = jobs.find(({ region }) => region.page.source.text[region.markers[0]?.from ?? 0] === '{')
  if (mdx && target.syntax !== 'mdx') {
    const message = `This page is MDX, which the target ${config.target} would break. Give --target mintlify or --target docusaurus.`
    throw new ChdocError(message, { file: labelOf(mdx.region), line: mdx.region.markers[0]?.line })
  }

  const renderer = createRenderer(loadTemplates(project, diagnostics), style, catalog.engine)
  const filled = jobs.flatMap((job) => {
    const { region, subject } = job
    const entries =
      subject.template === 'entity' ? [] : subject.entities.map((entity) => ({ entity, anchor: entity.name }))
    const writer = new PageWriter({ entries }, style, { anchors: anchorsAround(region), components: region.components })
    writer.sqlState.runAll(region.before.blocks)
    const render: Filling['render'] = (template, variables) =>
      renderer.part(template, variables, writer, labelOf(region))
    const { parts, kept, reason } = draftOf(job, jobs, reference, {
      region,
      subject,
      index,
      writer,
      render,
      isSelected,
    })
    outcomes.set(region, { left: reason, kept })
    return parts.length ? [{ ...job, page: region.page, parts, ...withOldAnchors(parts, region, target) }] : []
  })

  const sources = new Sources(project.root)
  const site = new SiteIndex(
    pages.filter((page) => !isTranslation(page)),
    filled,
    index,
    target,
  )
  const changes = filled.flatMap((draft): FileChange[] => {
    const { source } = draft.page
    const destinations = destinationsOf(draft, draft.subject.origin, { site, index, sources, style })
    const text = withRegion(
      source.text,
      draft.region.markers,
      settleLinks(draft.text, target, config.baseUrl, destinations),
    )
    return text === source.text
      ? []
      : [{ file: fileInFolder(draft.page), before: encode(source), after: encode({ ...source, text }) }]
  })

  const listed = regions.flatMap((region) => {
    const outcome = outcomes.get(region)
    return outcome ? [{ file: labelOf(region), line: region.markers[0]?.line ?? 1, ...outcome }] : []
  })
  return { changes, regions: listed, diagnostics: [...diagnostics, ...sources.diagnostics], faults }
}

function draftOf({ subject, entries }: Job, jobs: Job[], { pages }: Reference, filling: Filling): RegionDraft {
  if (subject.template === 'preview')
    return fillPreview(
      pages.find(({ template }) => template === 'preview'),
      filling,
    )
  const [only] = subject.template === 'entity' ? subject.entities : []
  // An entity that has a page to itself may still stand under a heading, which then stays.
  const isUnderHeading = only?.type === 'function' && entries.some(({ heading }) => heading.names[0] === only.name)
  if (only && !isUnderHeading) return fillEntity(only, filling)

  const lists = jobs.filter((job) => job.subject.template === subject.template)
  const others = lists.filter((job) => job.subject.origin !== subject.origin).flatMap((job) => job.entries)
  const elsewhere = new Set(
    others.flatMap(({ heading, entity }) => (entity && entity.name === heading.names[0] ? [idOf(entity)] : [])),
  )
  const badge = (entries.length ? entries : others).map(({ line }) => VERSION_BADGE.exec(line)?.[0]).find(Boolean)
  const own = entries.map((entry) =>
    only && entry.entity?.name === only.name ? { ...entry, entity: withoutRepeats(only, filling) } : entry,
  )
  return fillEntries(filling, { own, badge, isElsewhere: (entity) => elsewhere.has(idOf(entity)) })
}
