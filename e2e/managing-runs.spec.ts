import { graph } from '../testing/graph';
import { sendJson, startTarget } from '../testing/http-target';
import { act, startBreakable } from '../testing/managing';
import { expect, test } from './fixtures';

test('a failed run is retried and cancelled, and its process is paused and rolled back', async ({
  page,
  api,
}) => {
  await using target = await startBreakable('/ship');
  const file = {
    ...graph({ pick: target.call('/pick'), ship: target.call('/ship'), pause: ['wait', { seconds: 3600 }] }, [
      'start > pick > ship > pause',
    ]),
    name: 'Ship an order',
  };
  const process = await api.push(file);
  const status = page.getByRole('status', { name: 'Run status' });
  async function confirm(name) {
    await page.getByRole('button', { name, exact: true }).click();
    await page.getByRole('dialog').getByRole('button', { name }).click();
    await expect(page.getByRole('dialog')).toHaveCount(0);
  }

  await page.goto(`${api.url}/runs/${await api.start(process)}`);
  await expect(status).toHaveText('Failed');
  target.broken.clear();
  await confirm('Retry from the failed step');
  await expect(status).toHaveText('Waiting');
  expect(target.urls()).toEqual(['/pick', '/ship', '/ship']);
  await confirm('Cancel run');
  await expect(status).toHaveText('Cancelled');
  await page.getByRole('link', { name: 'an earlier run' }).click();
  await expect(page.getByRole('list', { name: 'Related runs' })).toContainText('Retried by a later run');

  await api.push({ ...file, description: 'The second version.' });
  await page.getByRole('link', { name: file.name }).click();
  await confirm('Pause');
  await confirm('Roll back');
  await expect(page.getByText('Version 3')).toBeVisible();
  await expect(page.getByText('The second version.')).toHaveCount(0);
  await page.getByRole('navigation').getByRole('link', { name: 'Processes' }).click();
  await expect(page.getByRole('row', { name: file.name })).toContainText('Paused');

  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  await confirm('Run 1 run again');
  await expect(page.getByText('Started 1 run again.')).toBeVisible();
  await page.getByRole('link', { name: 'Queued' }).first().click();
  await expect(page.getByText('is paused. This run starts when it is resumed.')).toBeVisible();
  await page.getByRole('link', { name: 'an earlier run' }).click();
  await expect(page.getByRole('list', { name: 'Related runs' })).toContainText('Superseded by a later run');
  await expect(page.getByRole('button', { name: /^(Retry|Run again)/ })).toHaveCount(0);
  await page.getByRole('link', { name: file.name }).first().click();
  await confirm('Resume');
  await expect(page.getByRole('link', { name: 'Waiting' })).toHaveCount(1);
});

test('a person says which of the steps that were cut off had happened', async ({ page, api }) => {
  let isHanging = true;
  await using target = await startTarget((_call, response) => isHanging || sendJson(response, {}));
  const book = ['http', { method: 'POST', url: `${target.url}/{{ item }}` }, { onInterruption: 'stop' }];
  const process = await api.push(
    graph({ each: ['loop', { items: ['a', 'b'], concurrency: 2 }], book }, ['start > each:each > book']),
  );
  const runId = await api.start(process);
  await expect.poll(() => target.calls.length).toBe(2);
  await act(api, 'cancelRun', runId);
  await page.goto(`${api.url}/runs/${runId}`);
  const status = page.getByRole('status', { name: 'Run status' });
  await expect(status).toHaveText('Cancelled');
  isHanging = false;

  await page.getByRole('button', { name: 'Decide and retry' }).click();
  const retry = page.getByRole('dialog').getByRole('button', { name: 'Retry' });
  await expect(page.getByRole('group', { name: 'book [1]' })).toContainText(`POST ${target.url}/b`);
  await page.getByRole('group', { name: 'book [0]' }).getByLabel('It happened, go on').check();
  await expect(retry).toBeDisabled();
  await page.getByRole('group', { name: 'book [1]' }).getByLabel('Do it again').check();
  await retry.click();
  await expect(status).toHaveText('Succeeded');
  expect(target.urls().sort()).toEqual(['/a', '/b', '/b']);
});
