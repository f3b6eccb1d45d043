import { graph } from '../testing/graph';
import { expect, test } from './fixtures';

test('a nested rule and an expression are built from real data, with no JSON', async ({ page, api }) => {
  const sample = { qty: 3, customer: { name: 'Ada' } };
  const nodes = {
    start: ['trigger.webhook', { sample }],
    check: ['if', { when: 'qty > 5' }],
    fields: ['set', {}],
  };
  const process = await api.push(graph(nodes, ['start > check:true > fields']));
  const panel = page.getByRole('dialog');
  const output = panel.getByRole('region', { name: 'Output' });
  const last = (name) => panel.getByRole('textbox', { name, exact: true }).last();

  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await page.locator('.react-flow__node[data-id=check]').press('Enter');
  await expect(output).toContainText('Leaves by false');
  await panel.getByRole('button', { name: 'Add group' }).click();
  await last('Field').click();
  await panel.getByRole('button', { name: 'Insert $input.customer.name' }).click();
  await last('Value').fill('Ada');
  await panel.getByRole('radio', { name: 'Any' }).first().check();
  await expect(output).toContainText('Leaves by true');

  await panel.getByRole('button', { name: 'Go to fields' }).click();
  await panel.getByRole('button', { name: 'Add field' }).click();
  await panel.getByRole('combobox', { name: 'Name' }).fill('greeting');
  await last('Value').pressSequentially('Hi {{ uper(customer.name) }}');
  await expect(panel.getByText('There is no function "uper"')).toBeVisible();
  await last('Value').fill('Hi {{ upper(customer.name) }}');
  await expect(last('Value')).toHaveAccessibleDescription(/= "Hi ADA"/);
  await expect(output).toContainText('"Hi ADA"');
  await panel.getByRole('button', { name: 'Test node' }).press('Escape');
  await expect(panel).toHaveCount(0);
});
