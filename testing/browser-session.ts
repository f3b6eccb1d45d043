import { apiClient } from './api-client';
import { PASSWORD } from './people';

/** Calls `/api/auth` as `next-auth/react` does, and keeps the cookies that come back. */
export function browserAt(url: string) {
  const jar = new Map();
  const cookie = () => [...jar].map((pair) => pair.join('=')).join('; ');
  async function call(action, form = undefined) {
    const response = await fetch(`${url}/api/auth/${action}`, {
      headers: { cookie: cookie(), 'x-auth-return-redirect': '1' },
      ...(form && { method: 'POST', body: new URLSearchParams(form) }),
    });
    for (const line of response.headers.getSetCookie()) jar.set(...line.split(';')[0].split('='));
    return response.json();
  }
  const post = async (action, form = {}) => call(action, { ...(await call('csrf')), ...form });
  return { cookie, post };
}

/** Signs in as the login page does. Gives the client of a tab in an organization, or in none. */
export async function browserSession({ url }, email: string) {
  const browser = browserAt(url);
  await browser.post('callback/credentials', { email, password: PASSWORD });
  return (organizationId?: string) =>
    apiClient(url, undefined, {
      cookie: browser.cookie(),
      ...(organizationId && { 'x-millrace-organization': organizationId }),
    });
}
