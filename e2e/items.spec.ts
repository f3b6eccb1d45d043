import { readFile } from 'node:fs/promises';
import { startSimulator } from '../device-bridge/drivers/llrp/simulator/simulator';
import { deviceApi } from '../testing/dock-door';
import { box, placesOf } from '../testing/places';
import { expect, test } from './fixtures';

const [SHIRT, PLAIN] = ['3074257BF7194E4000001A85', 'AB12AB12'];

test('an item is found, followed across the floor plan and exported with its history', async ({
  page,
  api,
}) => {
  await page.goto(`${api.url}/items`);
  await expect(page.getByText('No items yet')).toBeVisible();

  const tags = [
    { epc: SHIRT, position: { x: 1, y: 1 } },
    { epc: PLAIN, position: { x: 1, y: 2 } },
  ];
  const reader = await startSimulator({ xarray: true, tags, readsPerSecond: 20 });
  await using _reader = { [Symbol.asyncDispose]: reader.close };
  const [devices, places] = [deviceApi(api), placesOf(api)];
  const { id: deviceId } = await devices.createDevice({
    definition: 'llrp-reader',
    address: `127.0.0.1:${reader.port}`,
  });
  const facilityId = await places.facility('Depot');
  await places.place({
    deviceId,
    facilityId,
    type: 'XARRAY',
    floor: 'Ground',
    placement: { x: 0, y: 0, z: 3 },
  });
  await places.zoneMap(facilityId, [
    { name: 'Shop', floor: 'Ground', points: box(0, 0, 4, 4) },
    { name: 'Dock', floor: 'Ground', points: box(4, 0, 8, 4) },
  ]);
  const defaultConfigurationId = await places.configuration({ operation: 'LOCATION' });
  await places.start(
    facilityId,
    await places.recipe({ type: 'LOCATION', defaultConfigurationId, computeWindowSeconds: 1 }),
  );
  await expect(page.getByRole('heading', { name: '2 items' })).toBeVisible();

  const rows = page.getByRole('table', { name: 'Items' }).getByRole('link');
  await page.getByLabel('EPC').fill('ab 12');
  await expect(rows).toHaveText([PLAIN]);
  await page.getByLabel('EPC').fill('shirt');
  await expect(page.getByLabel('EPC')).toHaveAccessibleDescription(/only 0 to 9 and A to F/);
  await page.getByLabel('EPC').clear();
  await page.getByLabel('GTIN').fill('80614141123458');
  await expect(rows).toHaveText([SHIRT]);

  await page.getByRole('link', { name: 'Floor plan' }).click();
  const zones = page.getByRole('list', { name: 'Items in each zone' }).getByRole('link');
  await expect(zones).toHaveText(['Shop2']);
  reader.placeTag({ epc: SHIRT, position: { x: 7, y: 1 } });
  await expect(zones).toHaveText(['Dock1', 'Shop1']);
  await zones.first().click();
  await expect(rows).toHaveText([SHIRT]);

  await rows.click();
  await expect(page.getByRole('table', { name: 'History' })).toContainText('Shop → Dock');
  const downloading = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Export CSV' }).click();
  const csv = await readFile(await (await downloading).path(), 'utf8');
  expect(csv).toMatch(new RegExp(`"${SHIRT}".*"Shop".*"Dock"`));
  expect(csv).not.toContain(PLAIN);
});
