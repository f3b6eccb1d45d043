import { graph } from '../testing/graph';
import { sendJson, startTarget } from '../testing/http-target';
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

  await panel.getByRole('button', { name: 'Add group' }).last().click();
  await panel.getByRole('button', { name: 'Remove condition 1' }).last().click();
  await expect(panel.getByText('The group is empty')).toBeVisible();
  await panel.getByRole('button', { name: 'Remove condition 3' }).click();
  await expect(panel.getByText('The group is empty')).toBeHidden();

  await panel.getByRole('button', { name: 'Go to fields' }).click();
  await panel.getByRole('button', { name: 'Add field' }).click();
  await panel.getByRole('combobox', { name: 'Name' }).fill('greeting');
  await last('Value').pressSequentially('Hi {{ uper(customer.name) }}');
  await expect(panel.getByText('There is no function "uper"')).toBeVisible();
  await last('Value').fill('Hi {{ upper(customer.name) }}');
  await expect(last('Value')).toHaveAccessibleDescription(/= "Hi ADA"/);
  await last('Value').press('Enter');
  await page.keyboard.insertText('!\n');
  await expect(output).toContainText('"Hi ADA!"');
  await last('Value').press('Shift+Enter');
  await expect(last('Value').locator('.cm-line')).toHaveCount(2);
  await panel.getByRole('button', { name: 'Test node' }).press('Escape');
  await expect(panel).toHaveCount(0);
});

test('data is edited, dragged, picked, fetched live and pinned, and steps are reordered', async ({
  page,
  api,
}) => {
  await using target = await startTarget((_call, response) => sendJson(response, [{ qty: 2 }, { qty: 9 }]));
  const steps = [
    { op: 'slice', first: 1 },
    { op: 'sort', by: [{ field: 'qty', desc: true }] },
  ];
  const nodes = {
    start: ['trigger.webhook', { sample: { door: 3 } }],
    note: ['log'],
    stock: ['http', { url: target.url }],
    top: ['transform', { input: '{{ data }}', steps }],
  };
  const process = await api.push(graph(nodes, ['start > note > stock > top']));
  await api.finished(await api.start(process, { door: 41 }));
  const panel = page.getByRole('dialog').first();
  const output = panel.getByRole('region', { name: 'Output' });
  const message = panel.getByRole('textbox', { name: 'Message' });

  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await page.locator('.react-flow__node[data-id=note]').dblclick();
  await panel.getByRole('button', { name: 'Edit sample' }).click();
  await page.getByRole('radio', { name: 'Paste JSON' }).check();
  await page.getByRole('textbox', { name: 'Sample as JSON' }).fill('{"door": 5, "site": "north"}');
  await page.getByRole('button', { name: 'Use this sample' }).click();

  await panel.getByRole('button', { name: 'Insert $input.door' }).dragTo(message);
  await expect(message).toHaveAccessibleDescription(/= 5/);
  await message.fill('');
  await panel.getByRole('button', { name: 'Insert data' }).click();
  await page.getByRole('option', { name: /site/ }).first().click();
  await expect(message).toHaveAccessibleDescription(/= "north"/);
  await output.getByRole('radio', { name: 'Last run' }).check();
  await expect(output).toContainText('41');

  await panel.getByRole('button', { name: 'Go to stock' }).click();
  await panel.getByRole('button', { name: 'Go to top' }).click();
  await panel.getByRole('button', { name: 'Run them live' }).click();
  expect(target.calls, 'nothing is called before the user agrees').toHaveLength(1);
  await page.getByRole('dialog').last().getByRole('button', { name: /live/ }).click();
  await expect(output.getByRole('list').first()).toContainText(/qty\s*2/);
  await panel.getByRole('button', { name: 'Move step 2 up' }).click();
  await expect(output.getByRole('list').first()).toContainText(/qty\s*9/);

  await panel.getByRole('combobox', { name: 'Field' }).fill('');
  await page.keyboard.type('{{ 0 - qty }}');
  await expect(output.getByRole('list').first()).toContainText(/qty\s*2/);
  expect(target.calls, 'the live output is pinned').toHaveLength(2);

  const stored = () => page.evaluate(() => Object.keys(localStorage).join());
  expect(await stored()).toContain(':pins');
  await page.goto(`${api.url}/processes`);
  await page.getByRole('button', { name: 'Sign out' }).click();
  await expect(page).toHaveURL(/\/login/);
  expect(await stored(), 'pins do not outlast signing out').not.toContain(':pins');
});

test('a renamed node is followed through a join, and code that may name it waits for a look', async ({
  page,
  api,
}) => {
  const nodes = {
    tax: ['log'],
    ship: ['log'],
    note: ['log', { message: '{{ $input.tax }}' }],
    sum: ['code', { code: 'return input.tax;' }],
  };
  const process = await api.push(graph(nodes, ['start > tax > note > sum', 'start > ship > note']));
  const panel = page.getByRole('dialog');
  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await page.locator('.react-flow__node[data-id=tax]').press('Enter');
  await panel.getByRole('radio', { name: 'Settings' }).check();
  await panel.getByRole('textbox', { name: 'ID', exact: true }).fill('vat');
  await page.keyboard.press('Enter');
  await panel.getByRole('button', { name: 'Go to note' }).click();
  await panel.getByRole('radio', { name: 'Parameters' }).last().check();
  await expect(panel.getByRole('textbox', { name: 'Message' })).toHaveText('{{ $input.vat }}');
  await panel.getByRole('button', { name: 'Go to sum' }).click();
  await expect(panel.getByText('may mean the node whose id is now “vat”')).toBeVisible();
  await panel.getByRole('button', { name: 'It is right' }).click();
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Publish' }).click();
  await expect(page.getByText('Published as version 2')).toBeVisible();
});
