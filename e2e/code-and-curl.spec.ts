import { graph } from '../testing/graph';
import { startTarget } from '../testing/http-target';
import { expect, test } from './fixtures';

test('code is written and tried in the panel, and a curl command becomes a request', async ({
  page,
  api,
}) => {
  await using target = await startTarget();
  const nodes = {
    start: ['trigger.webhook', { sample: { qty: 3 } }],
    total: ['code', {}],
    send: ['http', { url: target.url }],
  };
  const process = await api.push(graph(nodes, ['start > total > send']));
  const panel = page.getByRole('dialog').first();
  const output = panel.getByRole('region', { name: 'Output' });
  const code = panel.getByRole('textbox', { name: 'Code', exact: true });

  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await page.locator('.react-flow__node[data-id=total]').press('Enter');
  await expect(code).toContainText('console.log()');
  await panel.getByRole('combobox', { name: 'Language' }).selectOption('Python');
  await expect(code).toContainText('print()');
  await code.fill('print("counting")\nreturn {"boxes": input["qty"] * 41}');
  await expect(output).toContainText('123');

  await panel.getByRole('button', { name: 'Go to send' }).click();
  await panel.getByRole('button', { name: 'Import a curl command' }).click();
  await page
    .getByRole('textbox', { name: 'curl command' })
    .fill(`curl ${target.url}/orders -H 'Authorization: Bearer hush-hush' -b a=1 -d sku=007`);
  await page.getByLabel('New connection').fill('ERP');
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(panel.getByRole('combobox', { name: 'Connection' })).toHaveValue('ERP');
  await expect(output.getByRole('region', { name: 'Request' })).toContainText(`POST ${target.url}/orders`);
  await expect(panel).not.toContainText('hush');
  await panel.getByRole('button', { name: 'Test live' }).click();
  await page
    .getByRole('dialog', { name: 'Test this node with its effects?' })
    .getByRole('button', { name: 'Test live' })
    .click();
  await expect
    .poll(() => target.calls)
    .toMatchObject([{ url: '/orders', body: 'sku=007', headers: { authorization: 'Bearer hush-hush' } }]);
});
