import { single } from '../testing/graph';
import { expect, test } from './fixtures';

test('the explorer completes, runs, subscribes and explains, with nothing from another host', async ({
  page,
  api,
}) => {
  const process = await api.push({ ...single('wait', { seconds: 3600 }), name: 'Slow order' });
  const id = await api.start(process);
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await page.goto(`${api.url}/settings/api`);
  const [query, variables, result] = ['Query', 'Variables', 'Result'].map((name) =>
    page.getByRole('textbox', { name }),
  );
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(result).toContainText('Slow order');

  await query.fill('{ ');
  await query.pressSequentially('queueR');
  await expect(page.getByRole('option', { name: /queueReason/ })).toBeVisible();

  await query.fill('subscription ($id: ID!) { runChanged(id: $id) { status } }');
  await variables.fill(JSON.stringify({ id }));
  await variables.press('Control+Enter');
  await expect(result).toContainText('WAITING');
  await api.graphql('mutation ($id: ID!) { cancelRun(id: $id) { id } }', { id });
  await expect(result).toContainText('CANCELLED');

  const docs = page.getByRole('complementary', { name: 'Schema' });
  await docs.getByRole('searchbox').fill('Run.status');
  await docs.getByRole('button', { name: 'RunStatus!' }).click();
  await expect(docs).toContainText('SUCCEEDED');
  expect([...origins]).toEqual([api.url]);
});
