import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { authority } from '@/testing/certificate';
import { scratchFolder } from '@/testing/server-process';
import { readTemporalSecurity } from './temporal-security';

const folder = scratchFolder('temporal-security');
const issuer = authority(folder, 'plant');
const [own, other] = [issuer.issue('millrace'), issuer.issue('other')];
const [certificate, key] = [own.certificateFile, own.keyFile].map((file) => readFileSync(file, 'utf8'));

const read = (env) => readTemporalSecurity({ TEMPORAL_ADDRESS: 'temporal:7233', ...env });
const pair = (certificateFile, keyFile) => ({
  TEMPORAL_TLS_CLIENT_CERT_PATH: certificateFile,
  TEMPORAL_TLS_CLIENT_KEY_PATH: keyFile,
});
const CLEAN = { crt: Buffer.from(certificate), key: Buffer.from(key) };

function saved(content) {
  const file = join(folder, crypto.randomUUID());
  writeFileSync(file, content);
  return file;
}

test.for([
  [{}, false],
  [{ TEMPORAL_TLS: '', TEMPORAL_API_KEY: '', TEMPORAL_TLS_SERVER_NAME: '' }, false],
  [{ TEMPORAL_TLS: 'True' }, true],
  [{ TEMPORAL_API_KEY: 'key' }, true],
  [{ TEMPORAL_API_KEY: 'key', TEMPORAL_TLS: 'false' }, false],
  [{ TEMPORAL_TLS_SERVER_NAME: 'temporal.plant' }, true],
])('with %j, TLS is %s', ([env, usesTls]) => {
  expect(read(env).tls !== false).toBe(usesTls);
});

test('a key keeps no line break from the file that it was read from', () => {
  expect(read({ TEMPORAL_API_KEY: 'a.b-c\r\n' }).apiKey).toBe('a.b-c');
});

test.for([
  ['as it is', (text) => text],
  ['from Notepad', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['from PowerShell', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['out of a PKCS #12 file', (text) => `Bag Attributes\n    localKeyID: 01\n${text.trim()}`],
  ['with both in one file', () => certificate + key],
])('a certificate and its key are read from files %s', ([, spell]) => {
  expect(read(pair(saved(spell(certificate)), saved(spell(key)))).tls.clientCertPair).toEqual(CLEAN);
});

test.for(['\n', '\\n', ' '])('and from variables, with %j between their lines', (between) => {
  const { tls } = read({
    TEMPORAL_TLS_CLIENT_CERT_DATA: certificate.replaceAll('\n', between),
    TEMPORAL_TLS_CLIENT_KEY_DATA: key.replaceAll('\n', between),
  });
  expect(tls.clientCertPair).toEqual(CLEAN);
});

test.for([
  [{ TEMPORAL_TLS: 'on' }, 'TEMPORAL_TLS must be true or false.'],
  [{ TEMPORAL_TLS: '0', TEMPORAL_TLS_SERVER_NAME: 'x' }, 'TEMPORAL_TLS_SERVER_NAME is set, but TEMPORAL_TLS'],
  [{ TEMPORAL_API_KEY: 'Bearer key' }, 'TEMPORAL_API_KEY must be the key alone'],
  [{ TEMPORAL_API_KEY: 'key', TEMPORAL_ADDRESS: '' }, 'TEMPORAL_API_KEY is for a Temporal of your own'],
  [{ TEMPORAL_TLS_SERVER_CA_CERT_PATH: join(folder, 'none') }, /_CA_CERT_PATH names .*none, .* \(ENOENT\)/],
  [{ TEMPORAL_TLS_SERVER_CA_CERT_PATH: own.keyFile }, /_CA_CERT_PATH is not in PEM/],
  [{ TEMPORAL_TLS_SERVER_CA_CERT_PATH: saved(new X509Certificate(certificate).raw) }, 'is not in PEM'],
  [{ TEMPORAL_TLS_SERVER_CA_CERT_PATH: 'x', TEMPORAL_TLS_SERVER_CA_CERT_DATA: 'y' }, 'not both'],
  [pair(own.certificateFile, ''), 'needs its key; set TEMPORAL_TLS_CLIENT_KEY_PATH.'],
  [pair('', own.keyFile), 'needs its certificate; set TEMPORAL_TLS_CLIENT_CERT_PATH.'],
  [pair(own.certificateFile, other.keyFile), 'The key does not belong to the certificate of'],
  [pair(own.certificateFile, key), /^TEMPORAL_TLS_CLIENT_KEY_PATH must name a file; [\w ]+\.$/],
])('a wrong setting is refused by name (%#)', ([env, message]) => {
  expect(() => read(env)).toThrow(message);
});
