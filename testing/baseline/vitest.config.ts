import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import shared from '../../vitest.config.ts';

// Making a baseline uses the stack tests' servers and helpers, and must never be run as one of those tests.
export default defineConfig({
  ...shared,
  root: join(import.meta.dirname, '../..'),
  test: {
    ...shared.test,
    projects: undefined,
    include: ['testing/baseline/make.ts'],
    globalSetup: 'testing/servers.ts',
  },
});
