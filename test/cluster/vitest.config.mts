import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/cluster/**/*.test.ts'],
    globalSetup: 'test/cluster/start-cluster.ts',
    // All the files share one small cluster.
    fileParallelism: false,
    testTimeout: 120_000,
    // A task that hangs on purpose holds one of the cluster's four processors.
    maxConcurrency: 3,
  },
});
