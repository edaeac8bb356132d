import { defineConfig } from 'vitest/config';

/** CI names a folder for reports, from which it counts the tests of every run. */
const reports = process.env.RAILBENCH_REPORTS;

export default defineConfig({
  test: {
    // The catalogue is large, and loading it once a worker is most of a short test file's time.
    isolate: false,
    experimental: { fsModuleCache: true },
    ...(reports && { reporters: ['dot', 'json'], outputFile: `${reports}/${process.pid}.json` }),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['tests/**/*.test.ts'],
          exclude: ['tests/app/**', 'tests/linux/kernel/**'],
          maxWorkers: '100%',
          // Projects that differ in their workers cannot run together.
          sequence: { groupOrder: 1 },
        },
      },
      { extends: true, test: { name: 'app', include: ['tests/app/**/*.test.ts'], fileParallelism: false } },
      { extends: true, test: { name: 'linux', include: ['tests/linux/kernel/**/*.test.ts'], fileParallelism: false } },
    ],
  },
});
