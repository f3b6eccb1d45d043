import { X509Certificate } from 'node:crypto';
import { createServer } from 'node:tls';
import { expect, test } from 'vitest';
import { selfSigned } from '@/testing/certificate';
import { connectReader, portOf, simulator } from '@/testing/llrp';
import { scratchFolder } from '@/testing/server-process';

const folder = scratchFolder('llrp-tls');
const [own, other] = ['own', 'other'].map((name) => selfSigned(folder, name));
const fingerprintOf = ({ certificate }) => new X509Certificate(certificate).fingerprint256;

async function secureReader() {
  const reader = await simulator({ tags: 1 });
  const port = await portOf(
    null,
    createServer({ cert: own.certificate, key: own.key }, (socket) => reader.serve(socket)),
  );
  return { reader, port };
}

test.each([
  ['localhost', { tlsCaCertificate: own.certificate }],
  ['127.0.0.1', { tlsFingerprint: fingerprintOf(own).toLowerCase() }],
])('reads come over TLS from %s', async (host, trust) => {
  const { reads } = await connectReader((await secureReader()).port, { useTls: true, ...trust }, { host });
  await expect.poll(() => reads.length).toBeGreaterThan(0);
});

test.each([
  ['is not signed by a trusted authority', 'localhost', {}],
  ['is not signed by a trusted authority', 'localhost', { tlsCaCertificate: other.certificate }],
  ['is not made out to 127.0.0.1', '127.0.0.1', { tlsCaCertificate: own.certificate }],
  [
    'is not the pinned one',
    'localhost',
    { tlsCaCertificate: own.certificate, tlsFingerprint: fingerprintOf(other) },
  ],
])('a certificate that %s is refused, with its fingerprint', async (fault, host, trust) => {
  const { reader, port } = await secureReader();
  await expect(connectReader(port, { useTls: true, ...trust }, { host })).rejects.toThrow(
    new RegExp(`${fault}.*${fingerprintOf(own)}`),
  );
  expect(reader.requests).toEqual([]);
});

test('a port without TLS, or one that stalls, is named', async () => {
  await expect(connectReader((await simulator()).port, { useTls: true })).rejects.toThrow(
    'does not speak TLS on this port',
  );
  await expect(
    connectReader(await portOf(() => {}), { useTls: true }, { timeouts: { answerMs: 50 } }),
  ).rejects.toThrow('did not finish the TLS handshake');
});

test('new TLS settings end the connection, so that the next one uses them', async () => {
  const { session, configure } = await connectReader((await simulator()).port);
  await configure({ useTls: true });
  expect((await session.lost).message).toBe('Connecting again, with the new TLS settings.');
});
