import { expect, test } from 'vitest';
import { simulatedPair } from '@/testing/llrp';

const epc = '3074257BF7194E4000001A85';
const tags = [{ epc, position: { x: 0.5, y: 2 } }];

test("an xArray gives positions from the floor's origin, and reads again when it is told to", async () => {
  const placement = { placementX: -10, placementY: 1, placementYaw: 90 };
  const { events, reads, configure } = await simulatedPair(
    { xarray: true, tags },
    { operation: 'location', ...placement },
  );
  await expect.poll(() => events.taglocation[0]).toMatchObject({ epc, x: -8, y: 0.5 });
  expect(reads).toEqual([]);
  await configure({ operation: 'inventory' });
  await expect.poll(() => reads[0]).toMatchObject({ epc });
});

test('any other reader refuses to locate tags, by name', async () => {
  const { configure } = await simulatedPair({ tags });
  await expect(configure({ operation: 'location' })).rejects.toThrow(
    'only an Impinj xArray can, and this is Impinj Speedway R420',
  );
});
