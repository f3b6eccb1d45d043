import { expect, test } from 'vitest';
import { browserAt } from '@/testing/browser-session';
import { PASSWORD, startStack } from '@/testing/stack';

const { url, newOrganization } = await startStack({ worker: false });
const { email } = await newOrganization();

const statusWith = async (cookie) => (await fetch(`${url}/api/v1/audit.csv`, { headers: { cookie } })).status;

test('signing out ends the session, also for a copy of its cookie', async () => {
  const browser = browserAt(url);
  await browser.post('callback/credentials', { email, password: PASSWORD });
  const copy = browser.cookie();
  expect(await statusWith(copy)).toBe(200);

  await browser.post('signout');
  expect(await statusWith(copy)).toBe(401);
});

test('a wrong password gives the page its reason, and no session', async () => {
  const browser = browserAt(url);
  const answer = await browser.post('callback/credentials', { email, password: 'not the password' });
  expect(JSON.parse(new URL(answer.url).searchParams.get('code')).message).toMatch(/password/);
  expect(await statusWith(browser.cookie())).toBe(401);
});

test('the right password signs nobody in without the token against forged requests', async () => {
  const browser = browserAt(url);
  await browser.post('callback/credentials', { email, password: PASSWORD, csrfToken: 'forged' });
  expect(await statusWith(browser.cookie())).toBe(401);
});

test('a body past the limit is refused', async () => {
  const body = new URLSearchParams({ email: 'x'.repeat(70_000) });
  expect((await fetch(`${url}/api/auth/callback/credentials`, { method: 'POST', body })).status).toBe(413);
});
