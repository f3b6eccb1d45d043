import { test as base, expect } from '@playwright/test';
import { ADMIN, startInstallation } from '../testing/installation';

export { expect };

const VISITORS_PAGES = /^\/(login|setup|join|reset|approve|forms)\b/;

export async function signIn(page, url, email, password = ADMIN.password) {
  await page.goto(`${url}/login`);
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

/** A worker's journeys share one installation. Each gets an organization of its own, whose admin is signed in on `page`. */
export const test = base.extend({
  installation: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const installation = await startInstallation();
      // The first organization comes with an example, which the journeys do not expect.
      await installation.createOrganization();
      await use(installation);
      await installation[Symbol.asyncDispose]();
    },
    { scope: 'worker', timeout: 300_000 },
  ],
  api: async ({ installation, page }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.context().on('request', (request) => {
      const { pathname, searchParams } = new URL(request.url());
      if (!/^\/api\/(graphql|v1\/)/.test(pathname)) return;
      const named = request.headers()['x-millrace-organization'] ?? searchParams.get('organization');
      const from = URL.parse(request.headers().referer);
      if (from?.origin === installation.url && !named && !VISITORS_PAGES.test(from.pathname))
        faults.push(`${from.pathname} named no organization to ${pathname}`);
    });
    const email = `${crypto.randomUUID().slice(0, 8)}@example.com`;
    const api = await installation.createOrganization(email);
    await signIn(page, installation.url, email);
    await expect(page).toHaveURL(/\/processes$/);
    await use({ ...api, email });
    expect(faults).toEqual([]);
  },
});
