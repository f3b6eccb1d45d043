import { expect, test } from 'vitest';
import { deadLetters } from '@/db/schema/devices';
import { startStack } from '@/testing/stack';
import { cursorOf } from './paging';
import { HIGHEST_FIRST, listRows } from './row-pages';

const stack = await startStack({ worker: false });
const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];

// More than nine, so that ids compared as text would come in another order.
const REASONS = [...'abcdefghijkl'];
for (const { organizationId } of [org, stranger]) {
  const rows = REASONS.map((reason) => ({ organizationId, reason, body: '', at: new Date() }));
  await stack.platform.db.tenant(organizationId, (tx) => tx.insert(deadLetters).values(rows));
}

const pageAfter = (order, after) => listRows(stack.platform, org, deadLetters, order, { first: 2, after });

test.each([
  ['rising text', { key: 'reason', isKey: () => true }, REASONS],
  ['falling numbers', HIGHEST_FIRST, REASONS.toReversed()],
])("pages by %s hold each of the organization's rows once", async (_name, order, expected) => {
  const pages = [await pageAfter(order, null)];
  while (pages.at(-1).pageInfo.hasNextPage)
    pages.push(await pageAfter(order, pages.at(-1).pageInfo.endCursor));

  expect(pages.flatMap(({ nodes }) => nodes.map(({ reason }) => reason))).toEqual(expected);
  expect(await pages.at(-1).count()).toBe(REASONS.length);
});

test('a cursor that the column cannot hold is refused', async () => {
  await expect(pageAfter(HIGHEST_FIRST, cursorOf('abc'))).rejects.toMatchObject({ code: 'BAD_INPUT' });
});
