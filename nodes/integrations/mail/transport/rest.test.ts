import { expect, onTestFinished, test, vi } from 'vitest';
import { openNetwork } from '@/domain/resources/outbound/network';
import { readAllowances } from '@/domain/resources/outbound/policy';
import { startTarget } from '@/testing/http-target';
import { Rest } from './rest';

test('a service that does not answer is given up, and may be tried again', async () => {
  const asked = Promise.withResolvers();
  await using silent = await startTarget(() => asked.resolve());
  const network = openNetwork({ allowed: readAllowances('127.0.0.1'), reserved: [], ownAddresses: [] });
  onTestFinished(() => network.close());
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());

  const { signal } = new AbortController();
  const rest = new Rest({ name: 'Gmail', baseUrl: silent.url, signal, request: network.request });
  const failure = rest.send({ path: '/' }).catch((error) => error);
  await asked.promise;
  await vi.advanceTimersByTimeAsync(120_000);
  expect(await failure).toMatchObject({
    code: 'NETWORK',
    message: 'Gmail did not answer in 120 s.',
    options: { retryable: true },
  });
});
