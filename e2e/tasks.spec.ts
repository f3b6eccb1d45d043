import { expect, test } from './fixtures';

test('with a simulated reader, a box with a stray is diverted and a task finds its load', async ({
  page,
  api,
}) => {
  const { id } = (await api.graphql('mutation { addSimulatedReader { id } }')).addSimulatedReader;
  await page.goto(`${api.url}/devices/${id}?tab=tunnel`);
  await expect(page.getByText('Online', { exact: true })).toBeVisible();
  await page.getByRole('button', { name: 'Turn the tunnel on' }).click();
  await page.getByRole('button', { name: 'Send a box with a stray' }).click();
  await expect(page.getByRole('row', { name: /Failed/ })).toContainText('1 of 09506000134369');
  await page.getByRole('link', { name: 'Metrics' }).click();
  await expect(page.getByText('Boxes failed')).toBeVisible();

  await page.getByRole('link', { name: 'Tasks' }).click();
  await page.getByRole('button', { name: 'New task' }).click();
  await page.getByLabel('Name').fill('Order 7');
  await page.getByLabel('Expected').fill('9506000134353\t12');
  await page.getByRole('button', { name: 'Create' }).click();
  await expect(page.getByLabel('Expected')).toHaveAccessibleDescription(/check digit/);
  await page.getByLabel('Expected').fill('9506000134352\t12\n3174257BF4499602D2000000');
  await page.getByRole('button', { name: 'Create' }).click();
  await expect(page.getByRole('row', { name: /09506000134352/ })).toContainText('0 of 12');
  await page.getByRole('button', { name: 'Simulate the load' }).click();
  await expect(page.getByRole('row', { name: /09506000134352/ })).toContainText('12 of 12');
  await expect(page.getByText('Completed', { exact: true })).toBeVisible();
});
