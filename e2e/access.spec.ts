import { generate } from 'otplib';
import { apiClient } from '../testing/api-client';
import { ADMIN, millrace } from '../testing/installation';
import { invite } from '../testing/people';
import { expect, signIn, test } from './fixtures';

const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
const shown = (page, name) => page.getByRole('figure', { name }).innerText();

test('someone is invited, signs up, sets up a second factor, switches organization, and makes and revokes a key', async ({
  api,
  page: admin,
  browser,
  installation,
}) => {
  const email = `new.${api.email}`;
  await admin.goto(`${api.url}/settings/members`);
  await press(admin, 'Invite someone');
  await admin.getByLabel('Email').fill(email);
  await admin.getByLabel('Role').selectOption('Job runner');
  await press(admin, 'Invite');

  const page = await browser.newPage();
  await page.goto(await shown(admin, 'invitation link'));
  await page.getByLabel('Choose a password').fill(ADMIN.password);
  await press(page, 'Join');
  await expect(page).toHaveURL(/\/processes$/);

  await api.graphql(
    'mutation { updateOrganization(input: { name: "North", requiresTwoFactor: true }) { id } }',
  );
  await page.reload();
  await page.getByRole('link', { name: 'Set it up' }).click();
  await press(page, 'Turn on');
  await page.getByLabel('Password', { exact: true }).fill(ADMIN.password);
  await press(page.getByRole('dialog'), 'Turn on');
  await expect(page.getByRole('img', { name: 'QR code' })).toBeVisible();
  await page
    .getByLabel('Code from the app')
    .fill(await generate({ secret: (await shown(page, 'secret')).trim() }));
  await press(page, 'Confirm');
  const [backupCode] = (await shown(page, 'backup codes')).split('\n');
  await press(page, 'Done');

  await press(page, 'Sign out');
  await expect(page).toHaveURL(/\/login/);
  await signIn(page, api.url, email);
  await page.getByLabel('Code').fill('not a code');
  await press(page, 'Sign in');
  await expect(page.getByLabel('Code')).toHaveAccessibleDescription('This code is wrong, or has been used.');
  await page.getByLabel('Code').fill(backupCode);
  await press(page, 'Sign in');
  await expect(page).toHaveURL(/\/processes$/);

  const other = await installation.createOrganization(`other.${api.email}`);
  await page.goto(`${api.url}/join?token=${await invite(other, { email })}`);
  await press(page, 'Join');
  await expect(page.getByText('You have no access to this page')).toBeVisible();
  await expect(page.getByRole('link', { name: 'Runs' })).toBeHidden();
  await page.getByLabel('Switch organization').selectOption({ label: 'North' });
  await expect(page.getByRole('link', { name: 'Runs' })).toBeVisible();

  await page.getByRole('link', { name: 'Settings' }).click();
  await press(page, 'New key');
  await expect(page.getByRole('link', { name: 'Members' })).toBeHidden();
  await page.getByLabel('Name', { exact: true }).fill('Scanner');
  await press(page, 'Make key');
  const key = apiClient(api.url, (await shown(page, 'API key')).trim());
  expect(await key.countRuns()).toBe(0);
  await press(page, 'Done');
  await press(page, 'Revoke');
  await press(page.getByRole('dialog'), 'Revoke');
  await expect(page.getByRole('row', { name: /Scanner/ })).toContainText('Revoked');
  await expect(key.countRuns()).rejects.toThrow('revoked');

  const { auditEvents } = await api.graphql(
    '{ auditEvents(filter: { action: "two_factor.backup_code_used" }) { nodes { actor address } } }',
  );
  expect(auditEvents.nodes).toEqual([{ actor: email, address: '127.0.0.1' }]);
  await page.close();
});

test("someone who is locked out chooses a new password by the operator's link", async ({
  api,
  page,
  installation,
}) => {
  const { stdout } = await millrace(['user', 'reset', '--email', api.email, '--data', installation.data]);
  await page.goto(JSON.parse(stdout).resetUrl);
  await page.getByLabel('New password').fill('a new password');
  await press(page, 'Set password');
  await expect(page.getByText('Your password has been changed.')).toBeVisible();
  await signIn(page, api.url, api.email, 'a new password');
  await expect(page).toHaveURL(/\/processes$/);
});
