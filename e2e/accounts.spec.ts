import { graph } from '../testing/graph';
import { startGmail } from '../testing/mail/gmail';
import { expect, test } from './fixtures';

test('a Gmail account is connected, starts a run, loses its grant and is reconnected', async ({ page, api }) => {
  await using gmail = await startGmail();
  const dialog = page.getByRole('dialog');
  await page.goto(`${api.url}/settings/connections`);
  await page.getByRole('button', { name: 'New connection' }).click();
  await shot(page, 'picker');
  await dialog.getByRole('combobox').fill('gmail');
  await shot(page, 'search');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText(`${api.url}/settings/connections/callback`);
  await dialog.getByLabel('Name').fill('Orders');
  await dialog.getByLabel('Client ID').fill(gmail.fields.clientId);
  await dialog.getByLabel('Client secret').fill(gmail.fields.clientSecret);
  await dialog.getByText('Advanced').click();
  await dialog.getByLabel('API address').fill(gmail.url);
  await dialog.getByLabel('Sign-in address').fill(gmail.url);
  await shot(page, 'form');
  await dialog.getByRole('button', { name: 'Save and connect' }).click();
  await expect(page.getByText('Orders is connected.')).toBeVisible();
  await shot(page, 'callback');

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
  await shot(page, 'card');

  await page.goto(`${api.url}/settings/connections`);
  const row = page.getByRole('row', { name: /Orders/ });
  await expect(row).toContainText('Access lost');
  await shot(page, 'list');
  await row.getByRole('button', { name: 'Reconnect' }).click();
  await expect(page.getByText('Orders is connected.')).toBeVisible();
  await page.getByRole('link', { name: 'Back to connections' }).click();
  await expect(row).toContainText(/orders@example.com.*Tested/);
  await row.getByRole('button', { name: 'Edit' }).click(); await shot(page, 'edit'); //shot
  await page.goto(`${api.url}/settings/connections`); await page.getByRole('button', { name: 'New connection' }).click(); await dialog.getByRole('combobox').fill('imap'); await page.keyboard.press('Enter'); await shot(page, 'imap'); //shot
  await page.goto(`${api.url}/processes/${process.id}/edit`); await page.locator('.react-flow__node').first().dblclick(); await shot(page, 'n1'); //shot
  await page.goto(`${api.url}/processes/${process.id}/edit`); await page.locator('.react-flow__node').last().dblclick(); await shot(page, 'n2'); //shot
});
async function shot(page, name) { for (const [width,height] of [[390,800],[1440,900]]) { await page.setViewportSize({ width, height }); await page.waitForTimeout(500); await page.screenshot({ path: `/tmp/mail-shots/${name}-${width}.png` }); } }
