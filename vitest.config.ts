import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

// Tests wait for conditions, so a long limit costs nothing until one fails, and it spares a slow machine.
const TIMEOUT_MS = 180_000;

function project(name: string, test: TestProjectInlineConfiguration['test']): TestProjectInlineConfiguration {
  return { extends: true, test: { name, ...test } };
}

const ON_SERVERS = { globalSetup: 'testing/servers.ts', setupFiles: 'testing/server-suite-setup.ts' };

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@\//, replacement: `${import.meta.dirname}/` },
      // One copy of graphql for our code and for Apollo, which compares its types by class.
      { find: /^graphql$/, replacement: 'graphql/index.js' },
    ],
  },
  test: {
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
    expect: { poll: { timeout: TIMEOUT_MS / 2, interval: 50 } },
    maxWorkers: 2,
    projects: [
      project('unit', {
        include: ['**/*.test.ts'],
        exclude: ['node_modules', '**/*.{stack,integration,system,services}.test.ts'],
      }),
      // Each file has a database and servers of its own, so they can share the loaded code, which takes seconds to load.
      project('stack', { include: ['**/*.stack.test.ts'], ...ON_SERVERS, isolate: false }),
      project('integration', { include: ['**/*.integration.test.ts'], ...ON_SERVERS }),
      project('services', { include: ['**/*.services.test.ts'], ...ON_SERVERS }),
      project('system', { include: ['**/*.system.test.ts'], maxConcurrency: 3 }),
    ],
  },
});
