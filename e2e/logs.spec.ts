import { readFile } from 'node:fs/promises';
import { openDatabase } from '../db/database';
import { databaseUrlFor } from '../runtime/installation/operator-database';
import { graph } from '../testing/graph';
import { copyIntoThePast } from '../testing/past-runs';
import { expect, test } from './fixtures';

const dockDoor = {
  ...graph(
    {
      note: ['log', { message: 'Pallet {{ pallet }} is at the door' }],
      check: ['if', { when: 'shut == true' }],
      refuse: ['fail', { message: 'The door is <b>shut</b>.', code: 'SHUT' }],
    },
    ['start > note > check:true > refuse'],
  ),
  name: 'Dock door',
};

test('lines are searched, exported and followed live, and each leads to its step', async ({ page, api }) => {
  const process = await api.push(dockDoor);
  await api.start(process, { pallet: 'P-1' });
  await api.start(process, { pallet: 'P-2', shut: true });
  await page.getByRole('link', { name: 'Logs' }).click();
  const lines = page.getByRole('list', { name: 'Log lines' }).getByRole('listitem');
  await expect(lines).toHaveText([/SHUT: The door is <b>shut<\/b>\./, /P-2/, /P-1/]);

  await page.getByLabel('Level').selectOption('Errors and above');
  await expect(lines).toHaveText([/Error.*Dock door \/ refuse/]);
  await page.getByLabel('Level').selectOption('All levels');
  await page.getByLabel('From').fill('2100-01-01T08:00');
  await expect(page.getByText('No lines match')).toBeVisible();
  await page.getByRole('link', { name: 'Show all lines' }).click();
  await expect(page.getByLabel('From')).toHaveValue('');

  await page.getByLabel('Search').fill('pallet');
  await page.keyboard.press('Enter');
  await expect(lines).toHaveText([/P-2/, /P-1/]);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()]);
  expect((await readFile(await download.path(), 'utf8')).match(/P-\d|SHUT/g)).toEqual(['P-2', 'P-1']);

  await page.getByRole('button', { name: 'Live tail' }).click();
  await expect(lines).toHaveCount(2);
  await api.start(process, { pallet: 'P-3', shut: true });
  await expect(lines).toHaveText([/P-3/, /P-2/, /P-1/]);
  await lines.first().getByRole('link').click();
  await expect(page.getByRole('region', { name: 'Log', exact: true })).toContainText('Pallet P-3');
});

test('retention asks before it removes anything, and a run says what it has lost', async ({
  page,
  api,
  installation,
}) => {
  test.slow();
  const process = await api.push(dockDoor);
  await page.goto(`${api.url}/settings/retention`);
  await page.getByLabel('Runs', { exact: true }).fill('90');
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('dialog')).toContainText('This removes runs older than 90 days');
  await page.getByRole('button', { name: 'Save and remove' }).click();
  await expect(page.getByText('Saved.')).toBeVisible();

  await page.goto(`${api.url}/processes/${process.id}`);
  await page.getByRole('button', { name: 'More' }).click();
  await page.getByText('Retention…').click();
  await page.getByLabel('Its runs are kept').selectOption('By limits of its own');
  await page.getByLabel("Keep only failed runs' data").check();
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByRole('button', { name: 'Save and remove' }).click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.goto(`${api.url}/settings/retention`);
  await expect(page.getByRole('listitem').filter({ hasText: 'Dock door' })).toContainText(
    'Removes runs older than 90 days and the data and files of runs that did not fail.',
  );

  const db = openDatabase(databaseUrlFor(installation.data));
  const old = await copyIntoThePast(db, await api.start(process, { pallet: 'P-1' }), { days: 1 }).finally(
    db.close,
  );
  await expect.poll(async () => (await api.run(old)).input, { timeout: 150_000 }).toBeNull();
  await page.goto(`${api.url}/runs/${old}?node=note`);
  await expect(page.getByText("Retention removed this run's input, outputs and logs")).toContainText(
    'It can no longer be run again.',
  );
  await expect(page.getByText('Retention has removed its input, request, output and log.')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Run again' })).toHaveCount(0);
});
