// The findings that a project has chosen to live with.
import fs from 'node:fs'
import path from 'node:path'
import { stringify } from 'yaml'
import * as z from 'zod'
import { compareNames } from '../catalog/schema.ts'
import { ChdocError } from '../project/diagnostic.ts'
import { readText, withUnixLineEnds, writeAtomic } from '../project/files.ts'
import type { Project } from '../project/project.ts'
import { refuseConflict, refuseNewer } from '../project/stored.ts'
import { parseYaml } from '../project/yaml.ts'

export const ACCEPTED_FILE = 'snapshots/lint.yaml'
const FORMAT = 1
const Stored = z.strictObject({ format: z.literal(FORMAT), accepted: z.record(z.string(), z.array(z.string())) })

export interface Accepted {
  /** An entity's id, or a file. */
  id: string
  rule: string
  subject: string
}

export function keyOf({ id, rule, subject }: Accepted): string {
  return `${id}\n${rule} ${subject}`.trimEnd()
}

export function readAccepted({ root }: Project): Accepted[] {
  if (!fs.existsSync(path.join(root, ACCEPTED_FILE))) return []
  const text = withUnixLineEnds(readText(path.join(root, ACCEPTED_FILE), ACCEPTED_FILE).text)
  refuseConflict(text, ACCEPTED_FILE)
  refuseNewer(Number(/^format: *(\d+)/m.exec(text)?.[1]), FORMAT, ACCEPTED_FILE)
  const { value, diagnostics } = parseYaml(text, Stored, ACCEPTED_FILE)
  if (!value) {
    const fix = 'Restore it, or delete it and run chdoc lint --accept.'
    throw new ChdocError(`This file is damaged. ${diagnostics[0]?.message} ${fix}`, {
      file: ACCEPTED_FILE,
      line: diagnostics[0]?.line,
    })
  }
  return Object.entries(value.accepted).flatMap(([id, entries]) =>
    entries.map((entry) => {
      const [rule = '', ...subject] = entry.split(' ')
      return { id, rule, subject: subject.join(' ') }
    }),
  )
}

export function writeAccepted({ root }: Project, findings: readonly Accepted[]): void {
  const accepted = new Map<string, string[]>()
  for (const key of [...new Set(findings.map(keyOf))].sort(compareNames)) {
    const [id = '', ...entry] = key.split('\n')
    accepted.set(id, [...(accepted.get(id) ?? []), entry.join('\n')])
  }
  const text = stringify({ format: FORMAT, accepted }, { lineWidth: 0 })
  writeAtomic(
    path.join(root, ACCEPTED_FILE),
    `# Written by chdoc lint --accept. Only other findings fail.\n${text}`,
    ACCEPTED_FILE,
  )
}
