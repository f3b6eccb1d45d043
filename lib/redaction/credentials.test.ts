import { expect, test } from 'vitest';
import { maskFields, maskUrl } from './credentials';

test.for([
  ['https://ann:p%40ss@erp.example.com/a@b', 'https://[secret]@erp.example.com/a@b'],
  ['https://erp.example.com/?api_key=k1&q=a%20b+c', 'https://erp.example.com/?api_key=[secret]&q=a%20b+c'],
  [
    'https://erp.example.com/?pageToken=7#access_token=k1',
    'https://erp.example.com/?pageToken=7#access_token=[secret]',
  ],
  ['https://erp.example.com/?to=a@b.example&token=', 'https://erp.example.com/?to=a@b.example&token='],
  [
    'https://erp.example.com/?X-Amz-Signature=a?b&n=1',
    'https://erp.example.com/?X-Amz-Signature=[secret]&n=1',
  ],
])('%s is shown as %s', ([url, shown]) => {
  expect(maskUrl(new URL(url))).toBe(shown);
});

test('fields are masked by their name or their look, at any depth', () => {
  const plain = { 'idempotency-key': 'run.call', accept: 'text/plain', auth: true };
  const secret = {
    cookie: 'a=1',
    'X-Api-Key': 'k1',
    'x-custom': 'Bearer abc',
    userKey: '-----BEGIN PRIVATE KEY-----',
  };
  expect(maskFields({ ...plain, ...secret, brokers: [{ mqttPassword: 1234 }] })).toEqual({
    ...plain,
    ...Object.fromEntries(Object.keys(secret).map((name) => [name, '[secret]'])),
    brokers: [{ mqttPassword: '[secret]' }],
  });
});
