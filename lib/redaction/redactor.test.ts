import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Redactor } from './redactor';

const SECRET = 'Zq7/p+x "é"\\&<K9%41>wv=Lm3';
const redactor = new Redactor([SECRET]);
const inJson = (text) => JSON.stringify(text).slice(1, -1);

const DRESSES = {
  plain: (text) => text,
  JSON: inJson,
  'JSON, as PHP and Go write it': (text) =>
    inJson(text)
      .replaceAll('/', '\\/')
      .replace(/[^ -~]|[<>&]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`),
  'JSON within JSON': (text) => inJson(inJson(text)),
  'a URL': encodeURIComponent,
  'a URL in lower-case hex that spares slashes': (text) =>
    encodeURIComponent(text)
      .replaceAll('%2F', '/')
      .replace(/%../g, (hex) => hex.toLowerCase()),
  'a URL within a URL': (text) => encodeURIComponent(encodeURIComponent(text)),
  'a form': (text) => new URLSearchParams({ a: text }).toString().slice(2),
  HTML: (text) =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&#34;').replaceAll('/', '&#x2F;'),
  base64: (text) => Buffer.from(text).toString('base64'),
  base64url: (text) => Buffer.from(text).toString('base64url'),
};

test.for(Object.entries(DRESSES))(
  'a secret is removed when written as %s, and its neighbours stay',
  ([, dress]) => {
    expect(redactor.message(`%20\\n( ${dress(SECRET)} )&amp;`)).toBe('%20\\n( [secret] )&amp;');
  },
);

test('so is any secret, in any dress', () => {
  const secrets = fc.string({ unit: 'grapheme', minLength: 8, maxLength: 40 }).map((text) => `k${text}z`);
  fc.assert(
    fc.property(secrets, fc.constantFrom(...Object.values(DRESSES)), (secret, dress) => {
      expect(new Redactor([secret]).message(`( ${dress(secret)} )`)).toBe('( [secret] )');
    }),
    { seed: 5, numRuns: 300 },
  );
});

test.for(['a:', 'ab:', 'abc:'])('a secret is found within the base64 of %s and itself', (before) => {
  expect(redactor.message(Buffer.from(`${before}${SECRET}!`).toString('base64'))).toMatch(
    /^.{0,6}\[secret\].{0,5}$/,
  );
});

test('keys and numbers are searched too', () => {
  expect(new Redactor(['40417733']).message({ 40417733: [40417733, 7, null] })).toEqual({
    '[secret]': ['[secret]', 7, null],
  });
});

test('a secret that is cut off goes, wherever it is cut', () => {
  for (let length = 4; length < SECRET.length; length += 1)
    expect(redactor.message(`bad key ${SECRET.slice(0, length)}`)).toBe('bad key [secret]');
  expect(redactor.message(`near ${SECRET.slice(9, 19)} here`)).toBe('near [secret] here');
  expect(redactor.message(`bad key ${SECRET.slice(0, 14)}... given`)).toBe('bad key [secret]... given');
});

test('a short secret, or one that is a word, goes only where it stands alone', () => {
  expect(new Redactor(['1234', 'x']).message('order 912345, size x, pin 1234')).toBe(
    'order 912345, size x, pin [secret]',
  );
  expect(new Redactor(['warehouse']).message('no column "warehouse_id"; wrong key warehouse')).toBe(
    'no column "warehouse_id"; wrong key [secret]',
  );
});

test.for(['password123', 'myPassword!', 'a password for dock', 'Password', 'password'])(
  'errors stay readable with the password %s, which is still removed',
  (password) => {
    const redactor = new Redactor([password]);
    for (const message of [
      'Could not sign in to PostgreSQL: password authentication failed for user "dock".',
      "Access denied for user 'dock'@'localhost' (using password: YES)",
      'The sign-in page shows no field for the password',
    ])
      expect(redactor.message(message)).toBe(message);
    expect(redactor.message(`Bad value "${password}" in pwd=${password};`)).toBe(
      'Bad value "[secret]" in pwd=[secret];',
    );
  },
);

test('a PEM key is removed, and the words around it are not secrets', () => {
  const body = 'MC4CAQAwBQYDK2VwBCIEIG5vdCBhIHJlYWwga2V5';
  const key = `-----BEGIN PRIVATE KEY-----\n${body}\n-----END PRIVATE KEY-----`;
  const redactor = new Redactor([key]);
  expect(redactor.message('The private key cannot be read.')).toBe('The private key cannot be read.');
  expect(redactor.message(key)).toBe(key.replace(body, '[secret]'));
});
