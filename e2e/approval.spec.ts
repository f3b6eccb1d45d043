import { graph } from '../testing/graph';
import { expect, test } from './fixtures';

test('one approval is answered in the inbox, and another by its link without signing in', async ({
  page,
  api,
  browser,
}) => {
  const fields = [{ name: 'door', label: 'Dock door', type: 'number', required: true }];
  const process = await api.push(
    graph({ ask: ['approval', { message: 'Release <order> {{ id }}?', fields }] }, ['start > ask']),
  );
  const [first, second] = [await api.start(process, { id: 1 }), await api.start(process, { id: 2 })];

  await page.getByRole('link', { name: 'Approvals' }).click();
  await page
    .getByRole('row', { name: /Release <order> 1/ })
    .getByRole('button', { name: 'Answer' })
    .click();
  await page.getByRole('button', { name: 'Approve' }).click();
  await expect(page.getByLabel('Dock door')).toHaveAccessibleDescription('Dock door is required.');
  await page.getByLabel('Dock door').pressSequentially('3e');
  await page.getByRole('button', { name: 'Reject' }).click();
  await expect(page.getByLabel('Dock door'), 'a half-typed number is not sent as nothing').toBeFocused();
  await page.getByLabel('Dock door').fill('3');
  await page.getByRole('button', { name: 'Approve' }).click();
  expect((await api.finished(first)).output).toMatchObject({
    decision: 'approved',
    by: api.email,
    values: { door: 3 },
  });

  await api.reaches(second, 'WAITING');
  const [{ url }] = (await api.graphql('{ approvals(status: PENDING) { nodes { url } } }')).approvals.nodes;
  const visitor = await browser.newPage();
  await visitor.goto(url);
  await visitor.getByLabel('Comment').fill('Wrong address');
  await visitor.getByRole('button', { name: 'Reject' }).click();
  await expect(visitor.getByRole('heading', { name: 'Rejected' })).toBeVisible();
  await visitor.close();
  expect((await api.finished(second)).output).toMatchObject({
    decision: 'rejected',
    by: 'link',
    comment: 'Wrong address',
  });
  await expect(page.getByText('Nothing to decide')).toBeVisible();
});
