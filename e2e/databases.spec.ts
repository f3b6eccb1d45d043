import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { DataFolder } from '../runtime/supervisor/data-folder';
import { startPostgres } from '../runtime/supervisor/postgres';
import { Supervisor } from '../runtime/supervisor/supervisor';
import { single } from '../testing/graph';
import { newPostgresDatabase } from '../testing/sql/postgres';
import { expect, test } from './fixtures';

test('a table and a column are picked for a node, and what it wrote is read in the console', async ({
  page,
  api,
}) => {
  // The installation's own PostgreSQL is closed to its processes.
  const folder = await DataFolder.claim(mkdtempSync(join(tmpdir(), 'millrace-depot-')));
  await using _folder = { [Symbol.dispose]: () => rmSync(folder.path, { recursive: true }) };
  await using supervisor = new Supervisor(folder, new AbortController().signal);
  const fields = await newPostgresDatabase((await startPostgres(supervisor, folder)).url);
  await api.graphql('mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }', {
    input: { name: 'ERP', type: 'postgres', fields },
  });
  const query = 'CREATE TABLE orders (id serial PRIMARY KEY, customer text); CREATE TABLE docks (id int)';
  await api.finished(await api.start(await api.push(single('sql', { connection: 'ERP', query }))));
  const process = await api.push(single('sql.insert', { connection: 'ERP', table: 'docks' }));
  const panel = page.getByRole('dialog').first();
  async function audit() {
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))).toEqual([]);
  }

  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await page.locator('.react-flow__node[data-id=it]').press('Enter');
  await panel.getByRole('button', { name: 'Table', exact: true }).click();
  await expect(page.getByRole('option', { name: 'orders' })).toBeVisible();
  await page.keyboard.type('ord');
  await audit();
  await page.keyboard.press('Enter');
  await panel.getByRole('button', { name: 'Add column' }).click();
  await panel.getByRole('button', { name: 'Choose from the list' }).click();
  await page.getByRole('option', { name: 'customer' }).click();
  await panel.getByRole('textbox', { name: 'Value' }).fill('<b>Ada</b>');
  await panel.getByRole('button', { name: 'Test live' }).click();
  await panel.getByRole('dialog').getByRole('button', { name: 'Test live' }).click();
  await expect(panel.getByRole('region', { name: 'Output' })).toContainText('rowCount');

  await page.goto(`${api.url}/databases`);
  await page.getByRole('button', { name: 'orders', exact: true }).click();
  await expect(page.getByRole('list', { name: 'Columns of orders' })).toContainText('customer');
  await page.getByRole('button', { name: 'Show rows of orders' }).click();
  await expect(page.getByRole('cell', { name: '<b>Ada</b>' })).toBeVisible();
  await audit();
  await page.getByRole('textbox', { name: 'Query' }).fill('DELETE FROM orders');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(page.getByRole('region', { name: 'Console' }).getByRole('alert')).toContainText(
    'may only read',
  );
});
