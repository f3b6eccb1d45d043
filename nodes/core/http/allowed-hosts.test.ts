import { expect, test } from 'vitest';
import { formOf } from '@/model/connection-type';
import { CONNECTION_TYPES } from '@/nodes/definitions';
import { CONNECTION_TESTERS } from '@/nodes/runners';
import { single } from '@/testing/graph';
import { runFile } from '@/testing/memory';
import { allowedHosts, isAmongHosts } from './allowed-hosts';

test.for([
  ['API.example.com', 'https://api.example.com:443/a', true],
  ['https://bücher.example/', 'https://xn--bcher-kva.example', true],
  ['api.example.com', 'http://api.example.com', false],
  ['api.example.com', 'https://api.example.com:8443', false],
  ['api.example.com', 'https://api.example.com.other.test', false],
  ['http://[::1]:8080', 'http://[::1]:8080', true],
  ['*.example.com', 'https://a.b.example.com', true],
  ['*.example.com', 'https://example.com', false],
  ['*.example.com', 'https://badexample.com', false],
  ['*.example.com', 'http://a.example.com', false],
  ['*.example.com', 'https://a.example.com:8443', false],
])('%s allows %s: %s', ([entry, url, isAllowed]) => {
  expect(isAmongHosts(new URL(url), allowedHosts().parse([entry]))).toBe(isAllowed);
});

test.for(['', '*', '*.com', '*.0.0.1', 'a.example.com/v1', 'me@example.com', 'ftp://example.com'])(
  '"%s" is no host',
  (entry) => {
    expect(allowedHosts().safeParse([entry]).success).toBe(false);
  },
);

test('every type of connection has a tester, and a form with all its fields', () => {
  expect([...CONNECTION_TESTERS.keys()]).toEqual([...CONNECTION_TYPES.keys()]);
  for (const type of CONNECTION_TYPES.values())
    expect(formOf(type).map(([name]) => name)).toEqual(
      Object.keys(type.schema.shape ?? type.schema.out.shape ?? type.schema.in.shape),
    );
});

test('a run without a server says that a connection needs one', async () => {
  const { error } = await runFile(single('http', { url: 'http://127.0.0.1', connection: 'ERP' }), {});
  expect(error.message).toMatch(/^The connection "ERP" needs a server/);
});
