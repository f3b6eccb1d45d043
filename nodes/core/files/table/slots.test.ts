import { expect, test } from 'vitest';
import { single } from '@/testing/graph';
import { runFile, singletons } from '@/testing/memory';
import { tableSlots } from './slots';

test("a table is read while another organization's tables fill the slots", async () => {
  const { promise, resolve } = Promise.withResolvers();
  const busy = Array.from({ length: 50 }, () =>
    singletons.get(tableSlots).during('busy', undefined, () => promise),
  );
  const { output } = await runFile(
    single('table.read'),
    {},
    { files: [{ name: 'a.csv', content: 'sku\nA' }] },
  );
  expect(output).toEqual([{ sku: 'A' }]);
  resolve();
  await Promise.all(busy);
});
