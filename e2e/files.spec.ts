import { connectTo } from '../testing/connections';
import { graph } from '../testing/graph';
import { sendJson, startTarget } from '../testing/http-target';
import { expect, test } from './fixtures';

const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

test('a sample file is tried in the editor, and an upload is used by a run, shared and deleted', async ({
  page,
  api,
}) => {
  const nodes = { read: ['table.read', {}], write: ['table.write', { name: 'copy.csv' }] };
  const draft = await api.push(graph(nodes, ['start > read > write']));
  await page.goto(`${api.url}/processes/${draft.id}/edit`);
  await page.locator('.react-flow__node[data-id=read]').press('Enter');
  const panel = page.getByRole('dialog');
  const output = panel.getByRole('region', { name: 'Output' });
  await expect(output).toContainText('its input has none');
  await panel.locator('input[type=file]').setInputFiles(csv('order.csv', 'sku;qty\nBOLT-1;4'));
  await expect(output).toContainText('BOLT-1');
  await panel.getByRole('button', { name: 'Go to write' }).click();
  await expect(output.getByRole('link', { name: 'copy.csv' })).toBeVisible();

  await page.goto(`${api.url}/files`);
  await expect(page.getByText('No files yet')).toBeVisible();
  await page.locator('input[type=file]').setInputFiles(csv('prices.csv', 'sku,price\nBOLT-1,2'));
  await expect(page.getByRole('link', { name: 'prices.csv' })).toBeVisible();
  const stored = graph({ ...nodes, read: ['table.read', { file: 'stored:prices.csv' }] }, [
    'start > read > write',
  ]);
  await api.finished(await api.start(await api.push(stored)));
  await page.reload();
  await page.getByRole('link', { name: /^Run of/ }).waitFor();
  await page.getByRole('link', { name: /^Run of/ }).click();
  await page.locator('.react-flow__node[data-id=write]').click();
  await expect(page.getByRole('region', { name: 'Files' })).toContainText('copy.csv');

  await page.goto(`${api.url}/files`);
  await page.getByRole('searchbox').fill('PRICES');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row')).toHaveCount(2);
  await page.getByRole('button', { name: 'More' }).click();
  await page.getByRole('menuitem', { name: 'Share by a link' }).click();
  await page.getByRole('button', { name: 'Make link' }).click();
  const link = await page.getByRole('figure').locator('pre').innerText();
  expect(await (await fetch(link)).text()).toBe('sku,price\nBOLT-1,2');
  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByRole('button', { name: 'More' }).click();
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await page.getByRole('button', { name: 'Delete' }).click();
  await expect(page.getByText('No files match')).toBeVisible();
});

test("a step says that it hid an echoed token, and a run's download is debugged without a new call", async ({
  page,
  api,
}) => {
  await using target = await startTarget(({ url, headers }, response) =>
    url === '/stock.csv'
      ? response.end('sku,qty\nBOLT-1,4')
      : sendJson(response, { saw: headers.authorization }),
  );
  const { name: connection } = await connectTo(api, target, 'http.bearer', {
    token: 'a-token-for-the-stock',
  });
  const nodes = {
    echo: ['http', { url: target.url, connection }],
    get: ['http', { url: `${target.url}/stock.csv`, replyAs: 'file' }],
    read: ['table.read', {}],
    stop: ['fail', { message: 'Too few of {{ $input[0].sku }}' }],
  };
  const run = await api.finished(
    await api.start(await api.push(graph(nodes, ['start > echo > get > read > stop']))),
  );
  const callCount = target.calls.length;
  await page.goto(`${api.url}/runs/${run.id}`);
  await page.locator('.react-flow__node[data-id=echo]').click();
  await expect(page.getByRole('list', { name: 'Warnings' })).toContainText(
    '[secret] in its place at data.saw',
  );

  await page.locator('.react-flow__node[data-id=stop]').click();
  await page.getByRole('link', { name: 'Debug in the editor' }).click();
  await expect(page.getByRole('dialog').getByRole('region', { name: 'Output' })).toContainText(
    'It fails: Too few of BOLT-1',
  );
  expect(target.calls).toHaveLength(callCount);
});
