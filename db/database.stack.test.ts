import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { startStack } from '@/testing/stack';

const { platform } = await startStack({ worker: false });

test("one organization's slow transactions leave a connection for another", async () => {
  const [noisy, quiet] = [crypto.randomUUID(), crypto.randomUUID()];
  const release = Promise.withResolvers();
  const slow = Array.from({ length: 30 }, () => platform.db.tenant(noisy, () => release.promise));
  expect(await platform.db.tenant(quiet, (tx) => tx.execute(sql`select 1 as one`))).toEqual([{ one: 1 }]);
  release.resolve('done');
  expect(await Promise.all(slow)).toEqual(Array(30).fill('done'));
});
