import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    // Loading the source anew for each file would take a fifth of the run.
    isolate: false,
    // Tests start real engines, which takes a while on a busy CI machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
