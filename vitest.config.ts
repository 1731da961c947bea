import { defineConfig } from 'vitest/config';

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: [
            '{instrumentation,trace,panel-ui,extension,plugin,preload,cli,scripts}/**/*.test.{ts,tsx}',
          ],
          // Vitest would leave one core idle, which is half of a small machine.
          maxWorkers: '100%',
          execArgv: ['--expose-gc'],
          testTimeout: 30_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['e2e/**/*.test.ts'],
          // Each file drives a whole browser, which keeps about one core busy. Many more would distort latencies.
          maxWorkers: 2,
          sequence: { groupOrder: 1 },
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
