import { expect, onTestFinished, test, vi } from 'vitest';
import { signInWith } from './entry';

test('signing in while the server is away stays on the form, and says so', async () => {
  const location = { href: '/login' };
  vi.stubGlobal('window', { location });
  vi.stubGlobal('fetch', () => Promise.reject(new TypeError('Failed to fetch')));
  onTestFinished(() => vi.unstubAllGlobals());

  await expect(signInWith('admin@example.com', 'a password')).rejects.toThrow(
    'could not sign you in just now',
  );
  expect(location.href).toBe('/login');
});
