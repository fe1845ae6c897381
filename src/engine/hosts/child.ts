import { type ChildProcess, spawn } from 'node:child_process'
import fs from 'node:fs/promises'
import path from 'node:path'
import { PACKAGE_ROOT } from '../../project/package.ts'
import { scratchEnvironment } from './scratch.ts'

/** The engine's allocator would keep freed memory for seconds, and the pool would take that for a heavy page. */
const GIVE_MEMORY_BACK = 'dirty_decay_ms:500,muzzy_decay_ms:0'

/**
 * Starts one of our scripts as a child process, in its scratch folder. The script removes that folder and ends when
 * its channel closes, so nothing is left behind even if this process is killed.
 */
export function startChild(
  script: 'worker' | 'supervisor',
  setup: { folder: string },
): { child: ChildProcess; gone: Promise<void> } {
  // Always the compiled script, even where this module runs from `src/`: Node cannot run the source.
  const file = path.join(PACKAGE_ROOT, `dist/engine/hosts/${script}.js`)
  // Not execa: the engine could not start until that had loaded.
  const child = spawn(process.execPath, [file, JSON.stringify(setup)], {
    cwd: setup.folder,
    env: { ...scratchEnvironment(setup.folder), UV_THREADPOOL_SIZE: '16', JE_MALLOC_CONF: GIVE_MEMORY_BACK },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    // A signal from the terminal would cut its cleaning short.
    detached: process.platform !== 'win32',
  })
  const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve))
  return { child, gone: ended.then(() => fs.rm(setup.folder, { recursive: true, force: true, maxRetries: 3 })) }
}
