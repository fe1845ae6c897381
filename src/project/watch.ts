import fs from 'node:fs'
import path from 'node:path'
import chokidar from 'chokidar'

/** Editors save in several steps. This is long enough to see them as one, and too short to notice. */
const SETTLE_MS = 15
/** chokidar drops a file's changes for 50 ms after it reports one, so the file is looked at once more after that. */
const BLIND_MS = 60
const NEVER_WATCHED = /(?:^|[\\/])(?:node_modules|\.git|\.chdoc-\w+\.tmp)$/

/**
 * Calls `onChange` with no files once the paths are watched, and then with the absolute paths of the files that were
 * added, changed or removed. Calls never overlap. A path may be a folder, and need not exist yet.
 * `onChange` may add files, such as those that a page turns out to include.
 * Resolves when `signal` aborts, and rejects when `onChange` does.
 */
export async function watch(
  paths: string[],
  onChange: (changed: string[], watchToo: (files: Iterable<string>) => void) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const wanted = paths.map((entry) => path.resolve(entry))
  // Watching starts a folder higher, which sees a path that is created later, or replaced by a rename.
  const watcher = chokidar.watch([...new Set(wanted.map(existingParent))], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    atomic: false,
    ignored: (entry) =>
      !wanted.some((root) => contains(entry, root) || (contains(root, entry) && !NEVER_WATCHED.test(entry))),
  })
  const pending = new Set<string>()
  let ready = false
  let failure: unknown
  let wake = (): void => {}
  const note = (file: string): void => {
    const stamp = stampOf(file)
    pending.add(file)
    setTimeout(() => wake(), SETTLE_MS).unref()
    setTimeout(() => stampOf(file) === stamp || note(file), BLIND_MS).unref()
  }
  const watchToo = (files: Iterable<string>): void => {
    const added = [...files].filter((file) => !wanted.some((root) => contains(root, file)))
    wanted.push(...added)
    watcher.add([...new Set(added.map(existingParent))])
  }
  const onAbort = (): void => wake()
  const until = async (condition: () => boolean): Promise<boolean> => {
    while (!signal?.aborted && !failure && !condition()) await new Promise<void>((resolve) => (wake = resolve))
    if (failure) throw failure
    return !signal?.aborted
  }
  for (const event of ['add', 'change', 'unlink'] as const) watcher.on(event, (file) => note(path.resolve(file)))
  watcher.on('ready', () => {
    ready = true
    wake()
  })
  watcher.on('error', (error) => {
    failure = error
    wake()
  })
  signal?.addEventListener('abort', onAbort)

  try {
    if (await until(() => ready)) await onChange([], watchToo)
    while (await until(() => pending.size > 0)) {
      const changed = [...pending].sort()
      pending.clear()
      await onChange(changed, watchToo)
    }
  } finally {
    signal?.removeEventListener('abort', onAbort)
    await watcher.close()
  }
}

function contains(folder: string, entry: string): boolean {
  return path.join(entry, path.sep).startsWith(path.join(folder, path.sep))
}

function existingParent(entry: string): string {
  const parent = path.dirname(entry)
  return fs.existsSync(parent) || parent === entry ? parent : existingParent(parent)
}

function stampOf(file: string): string {
  try {
    const { mtimeMs, size } = fs.statSync(file)
    return `${mtimeMs} ${size}`
  } catch {
    return ''
  }
}
