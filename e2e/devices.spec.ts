import { startTarget } from '../testing/http-target';
import { expect, test } from './fixtures';

test('a newcomer adds a simulated reader, watches it, sets it up, and starts a process from it', async ({
  page,
  api,
}) => {
  const openTab = (name) =>
    page.getByRole('navigation', { name: 'Device', exact: true }).getByRole('link', { name }).click();

  await page.setViewportSize({ width: 390, height: 800 });
  await page.getByRole('button', { name: 'Menu' }).click();
  await page.getByRole('link', { name: 'Devices' }).click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText(/broker/i);
  await page.getByRole('button', { name: 'Add a simulated reader' }).click();
  await expect(page.getByRole('list', { name: 'Live events' })).toContainText(/epc [\dA-F]{24}/);
  await page.setViewportSize({ width: 1440, height: 900 });

  await openTab('Actions');
  await page.getByRole('button', { name: 'Set output', exact: true }).click();
  await page.getByLabel('Pin').fill('0');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(page.getByLabel('Pin')).toHaveAccessibleDescription(/pin must be at least 1/);
  await page.getByLabel('Pin').fill('2');
  await page.getByLabel('High').check();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('state: true');

  await openTab('Settings');
  const power = page.getByRole('spinbutton', { name: 'Transmit power (dBm)' });
  await power.fill('40');
  await page.getByRole('tab', { name: 'Tag Reports' }).click();
  await page.getByLabel('Include TID').check();
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(power).toHaveAccessibleDescription('Transmit power (dBm) must be at most 33.');
  await power.fill('28');
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('Saved, and in force on the device.')).toBeVisible();
  await openTab('Events');
  await expect(page.getByRole('list', { name: 'Live events' })).toContainText(/tid [\dA-F]+/);

  const id = new URL(page.url()).pathname.split('/').at(-1);
  await page.getByRole('button', { name: 'Use in a new process' }).click();
  await page.locator('.react-flow__node[data-id=event]').press('Enter');
  await page.getByRole('button', { name: 'Add expression' }).click();
  await page.getByRole('textbox', { name: /expression/i }).fill('rssi < 0');
  await expect(page.getByRole('region', { name: 'Output' })).toContainText(/Inputs used.*rssi.*-52/);
  await page.getByRole('button', { name: 'Close' }).click();
  await page.getByRole('button', { name: 'Publish' }).click();
  await expect.poll(() => api.countRuns({ status: 'SUCCEEDED' })).toBeGreaterThan(0);
  // The installation is shared with the other journeys, and the reader would go on starting runs.
  await api.graphql('mutation ($id: ID!) { deleteDevice(id: $id) { id } }', { id });
});

test("a device's page offers what its kind can do, also on a phone", async ({ page, api, installation }) => {
  await using target = await startTarget();
  async function open(definition, query = '') {
    const { createDevice } = await api.graphql(
      'mutation ($input: CreateDeviceInput!) { createDevice(input: $input) { id } }',
      { input: { name: definition, definition, address: new URL(target.url).host } },
    );
    await page.goto(`${installation.url}/devices/${createDevice.id}${query}`);
    return () => api.graphql('mutation ($id: ID!) { deleteDevice(id: $id) { id } }', createDevice);
  }
  await page.setViewportSize({ width: 390, height: 800 });

  let remove = await open('modbus-device');
  await expect(page.getByRole('region', { name: 'Read' })).toBeVisible();
  await expect(page.getByRole('link', { name: 'Events' })).toHaveCount(0);
  await remove();

  remove = await open('mqtt-broker');
  await expect(page.getByText('Only what a published trigger asks for')).toBeVisible();
  await remove();

  remove = await open('smartreader', '?tab=actions');
  await page.getByRole('combobox', { name: 'Action' }).selectOption('Upload certificate');
  const password = page.getByRole('region', { name: 'Upload certificate' }).getByLabel('Password');
  await expect(password).toBeInViewport();
  await expect(password).toHaveAttribute('type', 'password');
  await remove();
});
