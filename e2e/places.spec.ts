import { expect, test } from './fixtures';

test('draw a zone, make a configuration and a recipe, and start a job', async ({ page, api }) => {
  const { id } = (await api.graphql('mutation { addSimulatedReader { id } }')).addSimulatedReader;
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const follow = (name) => page.getByRole('link', { name, exact: true }).first().click();
  const fill = (label, text) => page.getByLabel(label, { exact: true }).fill(text);
  async function save() {
    await press('Save');
    await expect(page.getByRole('dialog')).toHaveCount(0);
  }

  await page.goto(`${api.url}/places`);
  await press('New facility');
  await fill('Name', 'Depot');
  await save();

  await press('New zone');
  const plan = page.getByRole('application', { name: 'Plan of Ground' });
  for (const [x, y] of [
    [150, 150],
    [400, 150],
    [150, 350],
    [400, 350],
  ])
    await plan.click({ position: { x, y } });
  await expect(page.getByText('Zone "Zone_1" crosses itself')).toBeVisible();
  await press('Remove point 3');
  await press('Finish drawing');
  await fill('Zone name', 'Dock');
  await press('Save zones');
  await expect(page.getByLabel('Zone map')).toHaveText('Zones (current)');

  await follow('Readers');
  await press('Add a reader');
  await expect(page.getByLabel('Device')).toHaveText('Simulated reader');
  await fill('Zone of antenna 1', 'Door_1');
  await save();

  await follow('Places');
  await follow('Configurations');
  await press('New configuration');
  await fill('Name', 'Near');
  await page.getByText('Work out the highest legal power').click();
  await press('Use 29 dBm');
  await save();
  await expect(page.getByRole('table')).toContainText('29 dBm');

  await follow('Recipes');
  await press('New recipe');
  await fill('Name', 'Count');
  await expect(page.getByLabel('Default configuration')).toContainText('Near');
  await save();

  await follow('Jobs');
  await press('Start a job');
  await expect(page.getByRole('list', { name: 'Readers' })).toContainText('Simulated reader Near');
  await press('Start');
  await expect(page.getByRole('table', { name: 'Running jobs' })).toContainText('Count');
  await page.goto(`${api.url}/devices/${id}`);
  await expect(page.getByText('holds this reader')).toBeVisible();
});
