import { defineTester } from '@/model/connection-type';
import { signInConnection } from './connection';
import { signIn } from './sign-in';
import { withTab } from './with-tab';

// Short enough that a refusal is told as such before the test's own time is up.
const TIMEOUT_MS = 8_000;

// Tests share one slot at the browsers, and none of them is kept.
const TESTS = 'connection tests';

export const signInTester = defineTester(signInConnection, ({ fields, network, singletons, signal }) =>
  withTab(
    { organizationId: TESTS, network, singletons, signal, timeoutMs: TIMEOUT_MS, warn() {} },
    async (tab) => {
      await tab.attempt(() => signIn(tab, { fields, sent: [] }));
      return `Signed in to ${new URL(tab.page.url()).host} as ${fields.username}.`;
    },
  ),
);
