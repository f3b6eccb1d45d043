import { graph } from '../testing/graph';
import { expect, test } from './fixtures';

test('a schema is drawn up, guards a webhook, feeds completion, and reaches its process when asked', async ({
  page,
  api,
}) => {
  const click = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  const row = (name) => page.getByRole('group', { name, exact: true });
  await page.getByRole('link', { name: 'Schemas' }).click();
  await page.getByRole('link', { name: 'New schema' }).click();
  await page.getByLabel('Schema name').fill('Orders');
  await page.getByLabel('Block name').fill('Order');
  await row('New data point').getByLabel('Name').fill('qty');
  await row('qty').getByLabel('Type').selectOption('Whole number');
  await row('qty').getByLabel('Required').check();
  await row('qty').getByLabel('Description').fill('How many pallets.');
  await page.keyboard.press('Enter');
  await page.keyboard.type('qty');
  await click('Save');
  await expect(page.getByText('Name is used twice.')).toBeVisible();
  await page.locator(':focus').fill('dock');

  await click('Add from JSON Schema');
  const dialog = page.getByRole('dialog');
  await dialog
    .getByLabel('Or paste it')
    .fill('{"title": "Quote", "properties": {"total": {"type": "number", "multipleOf": 5}}}');
  await expect(dialog).toContainText('total: "multipleOf" left out.');
  await click('Import', dialog);
  await click('Add edge');
  await page.getByLabel('Filled in by').selectOption('JavaScript');
  await expect(row('Edge 1')).toContainText('input["Order"]');
  await click('Save');
  await expect(page.getByRole('heading', { name: 'Orders' })).toBeVisible();
  const address = page.url();

  const nodes = { start: ['trigger.webhook', { schema: 'Orders', block: 'Order' }], note: ['log'] };
  const process = await api.push({ ...graph(nodes, ['start > note']), name: 'Take order' });
  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await page.locator('.react-flow__node[data-id=note]').press('Enter');
  await expect(page.getByRole('region', { name: 'Input' })).toContainText('dock');
  await page.getByRole('textbox', { name: 'Message' }).pressSequentially('{{ $input.qt');
  await expect(page.getByText('Whole number. How many pallets.')).toBeVisible();
  await page.getByRole('option', { name: /^qty/ }).click();
  await expect(page.getByRole('textbox', { name: 'Message' })).toContainText('$input.qty');

  page.on('dialog', (leaving) => leaving.accept());
  await page.goto(address);
  await row('dock').getByLabel('Required').check();
  await click('Save');
  const usedBy = page.getByRole('region', { name: 'Used by' });
  await expect(usedBy).toContainText('Take orderHas an earlier copy');
  expect((await api.post(process, { qty: 1 })).status).toBe(202);
  await click('Update', usedBy);
  await click('Update', dialog);
  await expect(usedBy).toContainText('Up to date');
  expect((await (await api.post(process, { qty: 1 })).json()).errors).toEqual([
    { field: 'dock', message: 'is required' },
  ]);
});
