// What becomes of the text under one heading: a file for each entity that it adds to.
import { type Entity, idOf } from '../../catalog/schema.ts'
import type { TypeTest } from '../../catalog/typed-text.ts'
import { additionOf, shareOf } from './compare.ts'
import { type Disagreement, driftOf } from './drift.ts'
import { definitionOf, formatFile, sectionsOf } from './format.ts'
import { fromGenerated } from './generated.ts'
import type { PageSection } from './page.ts'
import { lostRemarks } from './remarks.ts'
import { readWriteup, type Writeup } from './writeup.ts'

export interface PlannedFile {
  entity: Entity
  text: string
  fields: string[]
  /** Whether the file has an Unplaced section, and whether a whole field is in it rather than a remark. */
  keepsText: boolean
  keepsField: boolean
}

export interface ReadSection {
  writeup: Writeup
  ids: string[]
  disagreements: Disagreement[]
  files: PlannedFile[]
}

/** `defined` are the blank entities for the section's unknown names. Undefined where the section is about no entity. */
export function readSection(
  section: PageSection,
  defined: readonly Entity[],
  isTranslation: boolean,
  isType: TypeTest,
): ReadSection | undefined {
  const entities = [...section.entities, ...defined]
  if (entities.length === 0) return undefined
  const { writeup, foreign } = readWriteup({ ...section, entities }, isType)
  const disagreements: Disagreement[] = []
  const files = entities.flatMap((entity): PlannedFile[] => {
    const isNew = defined.includes(entity)
    const share = shareOf(writeup, entity, entities)
    if (!isNew) disagreements.push(...driftOf(share, entity, isTranslation))
    const whole = additionOf(isNew ? { ...share, aliases: [] } : share, entity, isTranslation)
    const isCopy = section.isGenerated && !isNew && !isTranslation
    const addition = isCopy ? fromGenerated(whole, entity) : whole
    const keepsField = !isCopy && addition.unplaced.length > 0
    if (!isCopy) addition.unplaced.push(...lostRemarks(share, entity, addition, isTranslation))
    if (addition.description) addition.unplaced.push(...foreign)
    const fields = [...sectionsOf(addition).map(([field]) => field), ...(addition.introducedIn ? ['introducedIn'] : [])]
    if (fields.length === 0) return []
    const text = formatFile(addition, isTranslation, isNew ? definitionOf(share, entity) : undefined)
    return [{ entity, text, fields, keepsField, keepsText: addition.unplaced.length > 0 }]
  })
  return { writeup, ids: entities.map(idOf), disagreements, files }
}
