import { startSiteBridge } from '@/testing/bridges';
import { deviceApi } from '@/testing/dock-door';
import { gives, graph } from '@/testing/graph';
import { startInstallation } from '@/testing/installation';
import { peakMegabytes } from '@/testing/peak-memory';
import type { Order } from './bridge/readers';
import { lightOnRead, startReaders } from './bridge/start-readers';
import { percentile } from './measuring/percentile';
import { until } from './measuring/until';

// `tsx bench/bridge.ts 10` runs each part for ten seconds.
const SECONDS = Number(process.argv[2] ?? 60);

type Placement = 'built in' | 'on site';

/** A fresh installation with a process, and simulated readers in another process that carry out the order. */
async function perform(placement: Placement, order: Order, file: object, cleanUp: AsyncDisposableStack) {
  const installation = cleanUp.use(await startInstallation(placement === 'on site' ? { AMQP_URL: '' } : {}));
  const org = await installation.createOrganization();
  const api = deviceApi(org);
  await org.push(file);
  const site = placement === 'on site' ? await api.createSite() : undefined;
  const siteBridge = site && cleanUp.use(startSiteBridge(site.credentials.url, installation.data));

  const carryOut = await startReaders(org, order, cleanUp, site?.id);
  const seen = await carryOut();
  const memory = () => ({
    bridgePeakMegabytes: peakMegabytes(installation.pids().bridge),
    ...(siteBridge && { siteBridgePeakMegabytes: peakMegabytes(siteBridge.pid) }),
  });
  return { org, api, seen, memory };
}

/** Every read is checked against its schema and a trigger's rule, which one in 4,096 passes. */
async function throughput(placement: Placement): Promise<object> {
  await using cleanUp = new AsyncDisposableStack();
  const order: Order = { kind: 'flood', readers: 10, readsPerSecond: 10_000, seconds: SECONDS };
  const trigger = ['trigger.device', { event: 'tagread', when: 'endsWith(epc, "000")' }];
  const file = graph({ read: trigger, done: gives({}) }, ['read > done']);
  const { org, api, seen, memory } = await perform(placement, order, file, cleanUp);
  if (seen.sent !== order.readsPerSecond * SECONDS)
    throw new Error(`The readers could send only ${seen.sent} reads.`);

  const ended = performance.now();
  await until('every read has arrived', async () => {
    const { devices } = await org.graphql('{ devices { nodes { activity { counts { event count } } } } }');
    const counts = devices.nodes.flatMap(({ activity }) => activity.counts);
    return counts.reduce((sum, { event, count }) => sum + (event === 'tagread' ? count : 0), 0) === seen.sent;
  });
  const secondsBehind = Number(((performance.now() - ended) / 1_000).toFixed(1));
  if ((await org.countRuns()) !== Math.ceil(seen.sent / 4_096) || (await api.deadLetters()).length > 0)
    throw new Error('The runs do not match the reads.');
  return {
    placement,
    reads: seen.sent,
    readsPerSecond: Math.round(seen.sent / seen.seconds),
    secondsBehind,
    ...memory(),
  };
}

async function readToOutput(placement: Placement): Promise<object> {
  await using cleanUp = new AsyncDisposableStack();
  const order: Order = { kind: 'answer', readers: 1, readsPerSecond: 200, seconds: SECONDS };
  const { org, seen, memory } = await perform(placement, order, lightOnRead(), cleanUp);
  await until(
    'each read has its run',
    async () => (await org.countRuns({ status: 'SUCCEEDED' })) === seen.sent,
  );

  const at = (share: number): number => percentile(seen.delaysMs, share);
  return {
    placement,
    reads: seen.delaysMs.length,
    p50Ms: at(0.5),
    p99Ms: at(0.99),
    longestMs: at(1),
    ...memory(),
  };
}

for (const placement of ['built in', 'on site'] as const)
  for (const measure of [throughput, readToOutput])
    process.stdout.write(`${JSON.stringify(await measure(placement))}\n`);
