import { generateKeyPairSync, sign } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, inject, test } from 'vitest';
import { authority } from '@/testing/certificate';
import { startRole } from '@/testing/cluster/machines';
import { single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { scratchFolder } from '@/testing/server-process';
import { startProductionTemporal } from '@/testing/services/temporal';
import { startStack } from '@/testing/stack';
import { TemporalWorkflows } from '@/workflows/client';
import { readTemporal } from './settings';

const folder = scratchFolder('temporal-tls');
const [plant, stranger] = [authority(folder, 'plant'), authority(folder, 'stranger')];
const [server, client] = [plant.issue('temporal.plant'), plant.issue('millrace')];

// To a self-hosted Temporal, an API key is a JSON web token that one of its known keys has signed.
const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const knownKeys = join(folder, 'keys.json');
writeFileSync(knownKeys, JSON.stringify({ keys: [{ ...publicKey.export({ format: 'jwk' }), kid: 'one' }] }));

function apiKey(permission, more = {}) {
  const parts = [
    { alg: 'RS256', kid: 'one' },
    { sub: 'millrace', permissions: [permission], ...more },
  ];
  const claim = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${claim}.${sign('sha256', Buffer.from(claim), privateKey).toString('base64url')}`;
}

const holding = ({ certificateFile = '', keyFile = '' }) => ({
  TEMPORAL_TLS_CLIENT_CERT_PATH: certificateFile,
  TEMPORAL_TLS_CLIENT_KEY_PATH: keyFile,
});
const RIGHT = {
  TEMPORAL_NAMESPACE: 'plant',
  TEMPORAL_API_KEY: apiKey('plant:write'),
  TEMPORAL_TLS_SERVER_NAME: 'temporal.plant',
  TEMPORAL_TLS_SERVER_CA_CERT_PATH: plant.certificateFile,
  ...holding(client),
};

const temporal = await startProductionTemporal({
  admin: { ...RIGHT, TEMPORAL_API_KEY: apiKey('temporal-system:admin') },
  server: {
    TEMPORAL_TLS_REQUIRE_CLIENT_AUTH: 'true',
    TEMPORAL_TLS_SERVER_CA_CERT: plant.certificateFile,
    TEMPORAL_TLS_CLIENT1_CA_CERT: plant.certificateFile,
    TEMPORAL_TLS_CLIENT2_CA_CERT: plant.certificateFile,
    TEMPORAL_TLS_SERVER_CERT: server.certificateFile,
    TEMPORAL_TLS_SERVER_KEY: server.keyFile,
    TEMPORAL_TLS_FRONTEND_CERT: server.certificateFile,
    TEMPORAL_TLS_FRONTEND_KEY: server.keyFile,
    TEMPORAL_TLS_INTERNODE_SERVER_NAME: 'temporal.plant',
    TEMPORAL_TLS_FRONTEND_SERVER_NAME: 'temporal.plant',
    TEMPORAL_AUTH_AUTHORIZER: 'default',
    TEMPORAL_AUTH_CLAIM_MAPPER: 'default',
    TEMPORAL_JWT_KEY_SOURCE1: pathToFileURL(knownKeys).href,
    USE_INTERNAL_FRONTEND: 'true',
    TEMPORAL_SERVICES: 'frontend,internal-frontend,history,matching,worker',
  },
});
const settings = { ...RIGHT, TEMPORAL_ADDRESS: temporal.address };
const stack = await startStack({ worker: false, env: settings });
const [, lockedOut] = await Promise.all(
  [{}, { TEMPORAL_API_KEY: 'wrong' }].map((changes) =>
    startRole(['worker'], { ...stack.env, ...settings, ...changes }),
  ),
);

test('a run goes through a Temporal that wants TLS, a client certificate and an API key', async () => {
  await using target = await startTarget();
  const org = await stack.newOrganization();
  expect((await org.runOn('temporal', single('http', { url: target.url }))).status).toBe('SUCCEEDED');
  expect(target.calls).toHaveLength(1);
  expect(await org.graphql('{ queueReason }')).toEqual({ queueReason: null });
});

test('a worker that is turned away says why', async () => {
  await expect.poll(() => lockedOut.output()).toContain('Temporal does not accept TEMPORAL_API_KEY');
});

const WITHOUT_TLS = Object.fromEntries(Object.keys(RIGHT).map((name) => [name, '']));

test.for([
  ['no API key', { TEMPORAL_API_KEY: '' }, 'set TEMPORAL_API_KEY'],
  ['a key that has expired', { TEMPORAL_API_KEY: apiKey('plant:write', { exp: 1 }) }, 'does not accept'],
  ["another namespace's key", { TEMPORAL_API_KEY: apiKey('office:write') }, 'does not accept'],
  [
    'a namespace that does not exist',
    { TEMPORAL_API_KEY: apiKey('office:write'), TEMPORAL_NAMESPACE: 'office' },
    'no namespace "office"',
  ],
  ['no client certificate', holding({}), 'TEMPORAL_TLS_CLIENT_CERT_PATH'],
  ["a stranger's client certificate", holding(stranger.issue('millrace')), 'TEMPORAL_TLS_CLIENT_CERT_PATH'],
  ['no authority', { TEMPORAL_TLS_SERVER_CA_CERT_PATH: '' }, 'not trusted'],
  ['another authority', { TEMPORAL_TLS_SERVER_CA_CERT_PATH: stranger.certificateFile }, 'not trusted'],
  ['no server name', { TEMPORAL_TLS_SERVER_NAME: '' }, 'for another name'],
  ['no TLS', WITHOUT_TLS, 'not answering'],
  [
    'TLS to a server without it',
    { TEMPORAL_ADDRESS: inject('servers').temporalAddress },
    'does not speak TLS',
  ],
])('%s is explained', async ([, changes, words], { onTestFinished }) => {
  const workflows = new TemporalWorkflows(readTemporal({ ...settings, ...changes }));
  onTestFinished(() => workflows.close());
  await expect.poll(() => workflows.unavailableReason(), { interval: 500 }).toContain(words);
});
