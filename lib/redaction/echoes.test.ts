import { expect, test } from 'vitest';
import { withoutEchoes } from './echoes';

const TOKEN = 'Zq7/p+x "é"&<K9>wv=Lm3';
const without = (reply, credential) => withoutEchoes(reply, [credential]).value;

test('a token goes wherever it is repeated, also escaped, and the places are named', () => {
  const reply = {
    next: `/orders?${new URLSearchParams({ key: TOKEN })}&page=2`,
    seen: [7, JSON.stringify({ key: TOKEN })],
    quotas: { [TOKEN]: 5 },
  };
  expect(withoutEchoes(reply, [{ name: 'key', secret: TOKEN }])).toEqual({
    value: {
      next: '/orders?key=[secret]&page=2',
      seen: [7, '{"key":"[secret]"}'],
      quotas: { '[secret]': 5 },
    },
    paths: ['next', 'seen.1', 'quotas'],
  });
});

test('what only resembles a token, or holds it in a form that was not sent, is left whole', () => {
  const reply = { cursor: btoa('key=tok-1234'), order: 'tok-12345', upper: 'TOK-1234', cut: 'tok-123...' };
  expect(withoutEchoes(reply, [{ name: 'key', secret: 'tok-1234' }])).toEqual({ value: reply, paths: [] });
});

test.for(['warehouse', 'demo', 'x', '40417733'])(
  'the key %s could be data, so it goes only under the name that it was sent by',
  (secret) => {
    const rows = [
      { [`${secret}_id`]: 1, [secret]: `Main ${secret} north`, site: secret, note: `our key ${secret}` },
    ];
    const echoes = (shown) => ({
      headers: { 'X-Key': shown, x_key: [shown] },
      url: `/a?x-key=${shown}&b=1`,
      raw: `{"x-key": "${shown}"}\nX-Key: ${shown}`,
    });
    expect(without({ rows, ...echoes(secret) }, { name: 'X-Key', secret })).toEqual({
      rows,
      ...echoes('[secret]'),
    });
    expect(
      without({ rows, saw: `Bearer ${secret}` }, { name: 'authorization', scheme: 'Bearer', secret }),
    ).toEqual({ rows, saw: 'Bearer [secret]' });
  },
);

test('a key of digits goes also where it comes back as a number', () => {
  expect(without({ pin: 4041, order: 4041 }, { name: 'pin', secret: '4041' })).toEqual({
    pin: '[secret]',
    order: 4041,
  });
});

test("a password that is also the customer's number stays in the rows", () => {
  const data = [{ customer: 'ACME-1001', 'ACME-1001': 3 }];
  expect(
    without(
      { url: '/in?user=dock&pw=ACME-1001', data },
      { name: 'pw', secret: 'ACME-1001', isPassword: true },
    ),
  ).toEqual({ url: '/in?user=dock&pw=[secret]', data });
});
