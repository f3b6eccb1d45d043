import { graph } from '../testing/graph';
import { sendJson, startTarget } from '../testing/http-target';
import { expect, test } from './fixtures';

test("an imported process is started by hand, and its run's page follows it to its failure", async ({
  page,
  api,
}) => {
  const pending = Promise.withResolvers();
  await using target = await startTarget((_call, response) => pending.resolve(response));
  const file = graph(
    {
      start: ['trigger.manual'],
      lookup: ['http', { url: target.url }, { timeoutSeconds: 150 }],
      refuse: ['fail', { message: '{{ data.reason }}' }],
    },
    ['start > lookup > refuse'],
  );

  await expect(page.getByText('No processes yet')).toBeVisible();
  await page.getByRole('button', { name: 'Import' }).click();
  await page.getByLabel('Process file').setInputFiles({
    name: 'process.json',
    mimeType: 'application/json',
    buffer: Buffer.from(JSON.stringify(file)),
  });
  await page.getByRole('button', { name: 'Publish' }).click();
  await page.getByRole('button', { name: 'Start a run' }).click();
  await page.getByLabel('Input').fill('{"door": 3}');
  await page.getByRole('button', { name: 'Start', exact: true }).click();

  await page.getByRole('button', { name: 'lookup: Running' }).click();
  await expect(page.getByRole('region', { name: 'Input' })).toContainText('door: 3');
  await expect(page.getByRole('region', { name: 'Request' })).toContainText(`GET ${target.url}`);
  sendJson(await pending.promise, { reason: '<b>Door</b> is shut' });
  await expect(page.getByRole('status', { name: 'Run status' })).toHaveText('Failed');
  await expect(page.getByRole('region', { name: 'Output' })).toContainText('status: 200');
  await page.getByRole('button', { name: 'refuse: Failed' }).click();
  await expect(page.getByRole('region', { name: 'Error' })).toContainText('<b>Door</b> is shut');

  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  await expect(page.getByRole('row', { name: /Failed/ })).toContainText(file.name);
  await page.getByLabel('Status').selectOption('Succeeded');
  await expect(page.getByText('No runs match')).toBeVisible();
  expect(await api.countRuns()).toBe(1);
});

test('a page that has lost its subscription still shows how the last step ended', async ({ page, api }) => {
  const pending = Promise.withResolvers();
  await using target = await startTarget((_call, response) => pending.resolve(response));
  const process = await api.push(
    graph({ lookup: ['http', { url: target.url }, { timeoutSeconds: 150 }] }, ['start > lookup']),
  );
  await page.route('**/api/graphql', (route) =>
    route.request().postData().includes('subscription') ? route.abort() : route.fallback(),
  );
  const runId = await api.start(process);
  const response = await pending.promise;
  await page.goto(`${api.url}/runs/${runId}`);
  const step = page.getByRole('region', { name: 'Timeline' }).getByRole('button', { name: /lookup/ });
  await expect(step).toHaveAttribute('title', 'Running');

  sendJson(response, {});
  await expect(step).toHaveAttribute('title', 'Succeeded');
});

test('a graph stays in view when the window narrows', async ({ page, api }) => {
  const { id } = await api.push(graph({ note: ['log'] }, ['start > note']));
  for (const path of [`/processes/${id}`, `/processes/${id}/edit`]) {
    await page.setViewportSize({ width: 1440, height: 900 });
    await page.goto(api.url + path);
    const trigger = page.locator('.react-flow__node[data-id=start]');
    await expect(trigger).toBeInViewport();
    await page.setViewportSize({ width: 390, height: 900 });
    await expect.poll(async () => (await trigger.boundingBox()).x).toBeLessThan(195);
    expect((await trigger.boundingBox()).x).toBeGreaterThan(0);
  }
});
