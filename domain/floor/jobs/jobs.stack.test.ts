import { afterAll, expect, test, vi } from 'vitest';
import { heldReaders } from '@/db/schema/places';
import { stopDueJobs } from '@/domain/floor/periodic-jobs';
import { startBuiltInBridge } from '@/testing/bridges';
import { createDevice, createSite } from '@/testing/devices';
import { simulator } from '@/testing/llrp';
import { box, placesOf } from '@/testing/places';
import { startStack } from '@/testing/stack';
import { assignmentsOf, settingsInTheClear } from '../devices/assignments';
import { onTrackingPlanChange, readTrackingPlan } from './tracking-plan';

const stack = await startStack({ worker: false });
const { platform } = stack;
let bridge = startBuiltInBridge({ ...stack.env, AMQP_URL: 'none' });
afterAll(() => bridge.stop());
const org = await stack.newOrganization();
const { organizationId } = org;
const places = placesOf(org);
const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 50 });
const device = async (id) =>
  (await org.graphql('query ($id: ID!) { device(id: $id) { online settings job { id } } }', { id })).device;
const planOf = async (id) => (await readTrackingPlan(platform, organizationId)).find((job) => job.id === id);
const recipeOf = async (configuration, more = {}) =>
  places.recipe({ defaultConfigurationId: await places.configuration(configuration), ...more });

async function readerInFacility(placed = {}, reach = { simulated: true }) {
  const facilityId = await places.facility();
  const { id: deviceId } = await createDevice(org, { definition: 'llrp-reader', ...reach });
  await places.place({ deviceId, facilityId, ...placed });
  await eventually(async () => expect((await device(deviceId)).online).toBe(true));
  return { facilityId, deviceId };
}

test("a job's configuration holds through a restart of the bridge, until it stops", async () => {
  const { facilityId, deviceId } = await readerInFacility();
  const address = { organizationId, deviceId };
  const antennas = async () =>
    (await platform.deviceTransport.invoke(address, 'startreading', {})).result?.activeAntennas;
  const id = await places.start(facilityId, await recipeOf({ antennas: [3, 1], transmitPowerInDbm: 20 }));
  expect(await antennas()).toEqual([3, 1]);
  expect(await settingsInTheClear(platform, address)).toMatchObject({ transmitPower: 20 });
  expect(await device(deviceId)).toMatchObject({ job: { id }, settings: { transmitPower: 25 } });

  await bridge.stop();
  bridge = startBuiltInBridge({ ...stack.env, AMQP_URL: 'none' });
  await eventually(async () => expect(await antennas()).toEqual([3, 1]));

  await places.stop(id);
  await eventually(async () => expect(await antennas()).toEqual([1, 2, 3, 4]));
  expect((await device(deviceId)).job).toBeNull();
});

test('what a reader lacks is refused by name', async () => {
  const { facilityId } = await readerInFacility();
  await expect(
    places.start(facilityId, await recipeOf({ antennas: [1, 5], readerMode: 77 })),
  ).rejects.toThrow(/no antenna 5: it has 4\. It has no reader mode 77/);
  await expect(
    places.start(facilityId, await recipeOf({ operation: 'LOCATION' }, { type: 'LOCATION' })),
  ).rejects.toThrow('Only an xArray');
  await expect(places.configuration({ channelIndex: 1, txFrequenciesInMhz: [865.7] })).rejects.toThrow(
    'together',
  );
  await expect(recipeOf({ operation: 'LOCATION' })).rejects.toThrow('but the recipe is for INVENTORY');
});

test('of jobs started at once only one gets the reader, and it stops when its time is up', async () => {
  const { facilityId, deviceId } = await readerInFacility();
  const mappings = [
    { readerType: 'SPEEDWAY', configurationId: await places.configuration({ session: 2 }) },
    { deviceId, configurationId: await places.configuration({ session: 3 }) },
  ];
  const recipeId = await places.recipe({ mappings });
  const tries = await Promise.allSettled([1, 2, 3].map(() => places.start(facilityId, recipeId, 1)));
  const started = tries.flatMap(({ value }) => value ?? []);
  expect(started).toHaveLength(1);
  const session = async () =>
    (await assignmentsOf(platform, { organizationIds: [organizationId] })).find(
      (each) => each.deviceId === deviceId,
    ).settings.session;
  expect(await session()).toBe('S3');
  const second = { deviceId, organizationId, jobId: started[0], overlay: {} };
  await expect(
    platform.db.tenant(organizationId, (tx) => tx.insert(heldReaders).values(second)),
  ).rejects.toThrow('duplicate key');
  await eventually(async () => {
    await stopDueJobs(platform);
    expect(await session()).toBe('S1');
  });
});

test('the tracking plan follows the current zone map, and tells of the change', async () => {
  const antennaZones = [{ antenna: 1, zone: 'Door' }];
  const { facilityId } = await readerInFacility({ floor: 'Ground', antennaZones });
  const id = await places.start(facilityId, await recipeOf({}, { tagExpirySeconds: 30 }));
  const told = [];
  await onTrackingPlanChange(platform, (changed) => told.push(changed));
  const zones = ['A', 'B'].map((name, at) => ({ name, floor: 'Ground', points: box(at, 0, at + 1, 1) }));
  await expect(places.zoneMap(facilityId, [zones[0], { ...zones[0], name: 'B' }])).rejects.toThrow('overlap');
  await places.zoneMap(facilityId, zones);
  await places.zoneMap(facilityId, []);
  await eventually(() => expect(told).toContain(organizationId));
  expect(await planOf(id)).toMatchObject({
    tagExpirySeconds: 30,
    zones,
    readers: [{ floor: 'Ground', antennaZones }],
  });
  await places.stop(id);
  expect(await planOf(id)).toBeUndefined();
});

test("a floor's picture is kept with its frame, and one that could run a script is refused", async () => {
  const id = await places.facility();
  const { facility } = await org.graphql('query ($id: ID!) { facility(id: $id) { floors { id } } }', { id });
  const floorId = facility.floors[0].id;
  const frame = { x: -1, y: 0, width: 30, height: 20 };
  const set = (url) =>
    org.graphql(
      'mutation ($floorId: ID!, $picture: FloorPictureInput) { setFloorPicture(floorId: $floorId, picture: $picture) { id } }',
      { floorId, picture: url && { url, ...frame } },
    );
  const stored = async () =>
    (await org.graphql(`{ floorPicture(floorId: "${floorId}") { url x y width height } }`)).floorPicture;
  const url = 'data:image/png;base64,iVBORw0KGgo=';
  await set(url);
  await expect(set(`data:image/svg+xml;base64,${btoa('<svg/>')}`)).rejects.toThrow('a PNG, JPEG or WebP');
  expect(await stored()).toEqual({ url, ...frame });
  await set(null);
  expect(await stored()).toBeNull();
});

test("a location job reaches a site's reader with its placement, and keeps it from being moved", async () => {
  const { id: siteId } = await createSite(org);
  const { id: deviceId } = await createDevice(org, { definition: 'llrp-reader', simulated: true, siteId });
  const facilityId = await places.facility();
  const reader = { deviceId, facilityId, type: 'XARRAY', floor: 'Ground' };
  const recipeId = await recipeOf(
    { operation: 'LOCATION' },
    { type: 'LOCATION', reportingIntervalSeconds: 5 },
  );
  await places.place(reader);
  await expect(places.start(facilityId, recipeId)).rejects.toThrow('no position');
  await places.place({ ...reader, placement: { x: 4, y: -2, z: 3, yaw: 90 } });
  const id = await places.start(facilityId, recipeId);
  const settings = async () => (await assignmentsOf(platform, { organizationId, siteId }))[0].settings;
  expect(await settings()).toMatchObject({
    operation: 'location',
    placementX: 4,
    placementY: -2,
    placementYaw: 90,
    locationUpdateSeconds: 5,
  });
  await expect(places.place({ ...reader, placement: { x: 0, y: 0, z: 3 } })).rejects.toThrow(
    'while a job holds it',
  );
  await places.stop(id);
  expect(await settings()).toMatchObject({ operation: 'inventory' });
});

test("a configuration that only the reader can fault stops the job again, in the reader's words", async () => {
  const plainReader = await simulator();
  const { facilityId, deviceId } = await readerInFacility(
    { type: 'XARRAY', floor: 'Ground', placement: { x: 0, y: 0, z: 3 } },
    { address: `127.0.0.1:${plainReader.port}` },
  );
  const recipeId = await recipeOf({ operation: 'LOCATION' }, { type: 'LOCATION' });
  await expect(places.start(facilityId, recipeId)).rejects.toThrow(/refused the configuration.*xArray/);
  expect((await device(deviceId)).job).toBeNull();
});
