import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { system } from '@/db/system';
import { startBuiltInBridge } from '@/testing/bridges';
import { createDevice } from '@/testing/devices';
import { deviceApi } from '@/testing/dock-door';
import { gives, graph } from '@/testing/graph';
import { simulator } from '@/testing/llrp';
import { box, placesOf } from '@/testing/places';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const query = (text) => system(stack.platform.db, (queries) => queries.execute(sql.raw(text)));
const [SHIRT, PLAIN] = ['3074257BF7194E4000001A85', 'AB12AB12'];
const onItem = (config) => ({
  ...graph({ moved: ['trigger.item', config], done: gives({}) }, ['moved > done']),
  name: crypto.randomUUID(),
});

async function depot(options, placing) {
  const org = await stack.newOrganization();
  const [places, api, reader] = [
    placesOf(org),
    deviceApi(org),
    await simulator({ readsPerSecond: 100, ...options }),
  ];
  const { id: deviceId } = await createDevice(org, {
    definition: 'llrp-reader',
    address: `127.0.0.1:${reader.port}`,
  });
  const facilityId = await places.facility('Depot');
  await expect.poll(async () => (await api.status(deviceId)).online).toBe(true);
  return {
    org,
    api,
    places,
    reader,
    facilityId,
    async start(type, recipe = {}) {
      await places.place({ deviceId, facilityId, ...placing });
      const defaultConfigurationId = await places.configuration({ operation: type });
      return places.start(facilityId, await places.recipe({ type, defaultConfigurationId, ...recipe }));
    },
    items: async (filter = {}) =>
      (
        await org.graphql(
          'query ($filter: ItemFilter) { items(filter: $filter) { nodes { epc zone x y } } }',
          { filter },
        )
      ).items.nodes,
    csv: async (path) => (await fetch(`${org.url}/api/v1/${path}`, { headers: org.credentials })).text(),
  };
}

test('moves are stored, found and start one run each, through a restart that cut their start short', async () => {
  await using first = startBuiltInBridge(stack.env);
  const tags = [{ epc: SHIRT }, { epc: PLAIN }];
  const { org, api, reader, start, items, csv } = await depot(
    { tags },
    { readerZone: '-Hall', antennaZones: [{ antenna: 2, zone: 'Door' }] },
  );
  const any = await org.push(onItem({}));
  const leaving = await org.push(onItem({ toZone: 'Door', gtin: '80614141123458' }));
  const troubleOf = async ({ id }) =>
    (await org.graphql('query ($id: ID!) { process(id: $id) { trigger { lastError { message } } } }', { id }))
      .process.trigger.lastError;
  expect(await troubleOf(leaving)).toEqual({ message: 'No job is running, so no item is tracked.' });
  await start('INVENTORY', { tagExpirySeconds: 3 });
  expect(await troubleOf(leaving)).toBeNull();

  await expect.poll(() => items({ zone: '-Hall' })).toHaveLength(2);
  reader.moveTag(SHIRT, 2);
  await expect.poll(() => org.countRuns()).toBe(4);
  expect(await api.inputs(leaving)).toMatchObject([
    { epc: SHIRT, fromZone: '-Hall', toZone: 'Door', fromFacility: 'Depot', toX: null },
  ]);
  for (const filter of [{ epc: '3074 25 7b' }, { gtin: '8 0614141 12345 8' }, { zone: 'Door' }])
    expect(await items(filter)).toMatchObject([{ epc: SHIRT }]);
  await expect(items({ gtin: '80614141123459' })).rejects.toThrow('the right check digit');
  await expect(org.push(onItem({ gtin: '80614141123459' }))).rejects.toThrow('the right check digit');
  expect(await csv('items.csv?epc=AB')).toMatch(/^"epc",.*\r\n"AB12AB12","","","Depot","","'-Hall",.*\r\n$/);

  await first.stop();
  await query('update item_transitions set owes_runs = true');
  reader.removeTag(PLAIN);
  await using _second = startBuiltInBridge(stack.env);
  await expect.poll(() => items({ zone: 'ABSENT' })).toMatchObject([{ epc: PLAIN }]);
  await expect.poll(() => query('select from item_transitions where owes_runs')).toHaveLength(0);
  expect(await api.inputs(any)).toHaveLength(4);
  expect(await org.countRuns()).toBe(5);
  const history = await org.graphql(
    `{ itemTransitions(filter: { epc: "${SHIRT}" }) { nodes { fromZone toZone } } }`,
  );
  expect(history.itemTransitions.nodes).toEqual([
    { fromZone: '-Hall', toZone: 'Door' },
    { fromZone: 'ABSENT', toZone: '-Hall' },
  ]);

  const stranger = await stack.newOrganization();
  expect(
    await stranger.graphql(
      `{ item(epc: "${SHIRT}") { zone } items { totalCount } itemTransitions { totalCount } itemCounts { zone } }`,
    ),
  ).toEqual({
    item: null,
    items: { totalCount: 0 },
    itemTransitions: { totalCount: 0 },
    itemCounts: [],
  });
});

test("a location job puts an xArray's tags in the zones of the current map", async () => {
  await using _bridge = startBuiltInBridge(stack.env);
  const tags = [
    { epc: SHIRT, position: { x: 1, y: 1 } },
    { epc: PLAIN, position: { x: -4, y: 0 } },
  ];
  const placing = { type: 'XARRAY', floor: 'Ground', placement: { x: 2, y: 2, z: 3 } };
  const { org, places, facilityId, start, items, csv } = await depot({ xarray: true, tags }, placing);
  const id = await places.zoneMap(facilityId, [{ name: 'Shop', floor: 'Ground', points: box(0, 0, 5, 5) }]);
  expect(
    (await org.graphql('query ($id: ID!) { zoneMap(id: $id) { current } }', { id })).zoneMap.current,
  ).toBe(true);
  await start('LOCATION');
  await expect
    .poll(() => items())
    .toEqual([
      { epc: SHIRT, zone: 'Shop', x: 3, y: 3 },
      { epc: PLAIN, zone: 'FACILITY', x: -2, y: 2 },
    ]);
  expect(await csv(`item-transitions.csv?epc=${PLAIN}`)).toContain('"FACILITY",-2,2');
});
