import type { ChildProcess } from 'node:child_process'
import path from 'node:path'
import { execa } from 'execa'
import { PACKAGE_ROOT } from '../../project/package.ts'
import { removeScratchFolder, scratchEnvironment } from './scratch.ts'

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
  const child = execa(process.execPath, [file, JSON.stringify(setup)], {
    cwd: setup.folder,
    env: { ...scratchEnvironment(setup.folder), UV_THREADPOOL_SIZE: '16' },
    extendEnv: false,
    stdio: 'ignore',
    ipc: true,
    serialization: 'json',
    buffer: false,
    reject: false,
    // A signal, from execa or the terminal, would cut its cleaning short.
    cleanup: false,
    detached: process.platform !== 'win32',
  })
  return { child: child as unknown as ChildProcess, gone: child.then(() => removeScratchFolder(setup.folder)) }
}
