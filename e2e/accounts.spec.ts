import { graph } from '../testing/graph';
import { startGmail } from '../testing/mail/gmail';
import { expect, test } from './fixtures';

test('a Gmail account is connected, starts a run, loses its grant and is reconnected', async ({
  page,
  api,
}) => {
  await using gmail = await startGmail();
  const dialog = page.getByRole('dialog');
  await page.goto(`${api.url}/settings/connections`);
  await page.getByRole('button', { name: 'New connection' }).click();
  await expect(dialog.getByRole('combobox')).toBeFocused();
  await page.keyboard.type('gmail');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText(`${api.url}/settings/connections/callback`);
  await dialog.getByLabel('Name').fill('Orders');
  await dialog.getByLabel('Client ID').fill(gmail.fields.clientId);
  await dialog.getByLabel('Client secret').fill(gmail.fields.clientSecret);
  await dialog.getByText('Advanced').click();
  await dialog.getByLabel('API address').fill(gmail.url);
  await dialog.getByLabel('Sign-in address').fill(gmail.url);
  await dialog.getByRole('button', { name: 'Save and connect' }).click();
  await expect(page.getByText('Orders is connected.')).toBeVisible();

  const nodes = {
    mail: ['trigger.gmail', { connection: 'Orders', pollingInterval: 1, maxPollingInterval: 1 }],
    reply: ['gmail.send', { connection: 'Orders', replyMode: 'reply', body: 'Thank you.' }],
  };
  const process = await api.push(graph(nodes, ['mail > reply']));
  await gmail.deliver();
  await expect.poll(() => gmail.sent).toMatchObject([{ subject: 'Re: Order' }]);
  gmail.oauth.revoke();
  await page.goto(`${api.url}/processes/${process.id}`);
  await expect(page.getByRole('region', { name: 'Trigger' })).toContainText('reconnect it');

  await page.goto(`${api.url}/settings/connections`);
  const row = page.getByRole('row', { name: /Orders/ });
  await expect(row).toContainText('Access lost');
  // As another tab would. The provider's way back names no organization, and must still lead to this one.
  const ask = async (query) =>
    (await page.request.post(`${api.url}/api/graphql`, { data: { query } })).json();
  const { id } = (await ask('mutation { createOrganization(name: "Other") { id } }')).data.createOrganization;
  expect(await ask(`mutation { switchOrganization(id: "${id}") { accessToken } }`)).not.toHaveProperty(
    'errors',
  );
  await row.getByRole('button', { name: 'Reconnect' }).click();
  await expect(page.getByText('Orders is connected.')).toBeVisible();
  await page.getByRole('link', { name: 'Back to connections' }).click();
  await expect(row).toContainText(/orders@example.com.*Tested/);
});
