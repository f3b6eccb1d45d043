import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { ADMIN, startInstallation } from '../testing/installation';
import { signIn } from './fixtures';

test('a newcomer follows the link, pastes the curl line, looks at the run, and signs in again', async ({
  page,
}) => {
  await using installation = await startInstallation();

  await page.goto(installation.setupUrl);
  await page.getByLabel('Organization').fill('North depot');
  await page.getByLabel('Email').fill(ADMIN.email);
  await page.getByLabel('Password').fill('short');
  await page.getByRole('button', { name: 'Create organization' }).click();
  await expect(page.getByLabel('Password')).toHaveAccessibleDescription(
    'The password must have at least 8 characters.',
  );
  await page.getByLabel('Password').fill(ADMIN.password);
  await page.getByRole('button', { name: 'Create organization' }).click();

  const curl = await page.getByRole('figure', { name: 'curl command' }).innerText();
  expect((await promisify(execFile)('sh', ['-c', curl])).stdout).toBe('{"id":1,"total":58.5,"tier":"high"}');

  await page.getByRole('link', { name: 'Succeeded' }).click();
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('tier: "high"');
  await page.getByRole('button', { name: 'Large order?: Succeeded' }).click();
  await expect(page.getByRole('region', { name: 'Comparisons' })).toContainText('58.5 > 50');
  await page.getByRole('button', { name: 'Low tier' }).click();
  await expect(page.getByText('The run did not come this way.')).toBeVisible();

  const runPath = new URL(page.url()).pathname;
  const cookies = await page.context().cookies();
  await page.getByRole('button', { name: 'Sign out' }).click();
  await expect(page).toHaveURL(/\/login$/);
  await page.context().addCookies(cookies);
  await page.goto(installation.url + runPath);
  await expect(page, 'a copied cookie is worthless after signing out').toHaveURL(/\/login\?next=/);

  await page.goto(installation.setupUrl);
  await expect(page.getByText('Millrace is already set up')).toBeVisible();

  for (const url of [installation.url, installation.url.replace('127.0.0.1', 'localhost')]) {
    await signIn(page, url, ADMIN.email, 'not the password');
    await expect(page.getByText('The email address or the password is wrong.')).toBeVisible();
    await signIn(page, url, ADMIN.email.toUpperCase());
    await expect(page).toHaveURL(`${url}/processes`);
    await expect(page.getByRole('row', { name: /price an order/ })).toContainText('Succeeded');
  }
});
