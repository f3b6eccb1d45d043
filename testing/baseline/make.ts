import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '@/package.json';
import { schemaText } from '@/scripts/generate/graphql-schema';
import { furnish } from '../access/table';
import { backUp } from '../backups';
import { startBroker } from '../broker';
import { connectTo } from '../connections';
import { createDevice, SCALE } from '../devices';
import { gives, graph, single } from '../graph';
import { PASSWORD, signIn } from '../people';
import { scratchFolder } from '../server-process';
import { startStack } from '../stack';
import { answeredQueries, download, STORED } from './readings';
import { finishRuns, leaveRunsUnderWay } from './under-way';

const TOKEN = 'the-token-of-the-carrier';

const folder = join(import.meta.dirname, 'releases', version);
if (existsSync(folder))
  throw new Error(`${version} has its baseline, which is never remade. Raise the version first.`);

// With a broker, so that devices and sites have accounts.
const broker = await startBroker();
const stack = await startStack({ worker: false, env: broker.env });
const scratch = scratchFolder('baseline');

test(`the baseline of ${version} is made`, { timeout: 600_000 }, async ({ onTestFinished }) => {
  onTestFinished(() => broker[Symbol.asyncDispose]());
  const stopWorker = stack.startWorker();
  const org = await stack.newOrganization({ name: 'Baseline depot', email: 'admin@example.com' });
  const values = await furnish(org);
  await createDevice(org, {
    definition: 'llrp-reader',
    name: 'Dock door',
    address: 'reader.example.com:5084',
  });
  await createDevice(org, { definition: SCALE.name, name: 'Locked scale', settings: { pin: '12345678' } });
  await org.push(
    graph({ daily: ['trigger.schedule', { cron: '0 6 1 1 *' }], done: gives({}) }, ['daily > done']),
  );
  for (const file of [single('log', { message: 'Seen' }), single('fail', { message: 'No stock' })])
    for (const host of ['pure', 'durable']) await org.runOn(host, file, { order: 7 });
  const connection = await connectTo(
    org,
    { url: 'https://carrier.example.com' },
    'http.bearer',
    { token: TOKEN, testUrl: null },
    { skipTest: true },
  );
  const underWay = await leaveRunsUnderWay(org);
  await stopWorker();
  expect((await org.run(underWay.runIds.timer)).status).toBe('WAITING');

  const { path } = await backUp(stack.env, scratch);
  const downloads = {};
  for (const file of [`files/${values['/files']}`, `storage/${values['/storage']}`])
    downloads[file] = await download(org, file);
  const stored = await org.graphql(STORED);
  const queries = await answeredQueries(await signIn(stack.url, { email: org.email }), schemaText(), values);
  stack.startWorker();
  const facts = {
    key: org.key,
    admin: { email: org.email, password: PASSWORD },
    connection: { name: connection.name, type: connection.type, token: TOKEN },
    reading: { query: STORED, answer: stored },
    queries,
    values,
    downloads,
    underWay,
    endings: await finishRuns(org, underWay),
  };

  mkdirSync(folder, { recursive: true });
  copyFileSync(path, join(folder, 'backup.tar.gz'));
  writeFileSync(join(folder, 'schema.graphql'), schemaText());
  writeFileSync(join(folder, 'facts.json'), `${JSON.stringify(facts, null, 1)}\n`);
});
