import assert from 'node:assert/strict';
import { deviceApi, epcOf } from '@/testing/dock-door';
import { gives, graph } from '@/testing/graph';
import { startInstallation } from '@/testing/installation';
import { lightOnRead, startReaders } from './bridge/start-readers';
import { percentile } from './measuring/percentile';
import { until } from './measuring/until';

// One organization's time from a read to its run's output, while another's trigger on the same bridge has a costly
// rule. `tsx bench/heavy-rules.ts 5` measures each case for five seconds.

const SECONDS = Number(process.argv[2] ?? 15);
const WARM_UP_SECONDS = 5;

function pairsOf(length: number): string {
  const letters = `split(padLeft("", ${length}, "a"), "")`;
  return `count(${letters}, count(${letters}, true) > 0) > 0`;
}

const DISTURBANCES = {
  'few reads, and a rule of two million steps': { readsPerSecond: 5, when: pairsOf(1_500), oneRunIn: 1 },
  'many reads, and a rule of ten thousand steps': {
    readsPerSecond: 1_000,
    when: `${pairsOf(100)} && endsWith(epc, "00")`,
    oneRunIn: 256,
  },
};

await using installation = await startInstallation();
const quiet = await installation.createOrganization();
await quiet.push(lightOnRead());

function startQuietReader(cleanUp: AsyncDisposableStack) {
  return startReaders(quiet, { kind: 'answer', readers: 1, readsPerSecond: 50, seconds: SECONDS }, cleanUp);
}

async function calmP95(): Promise<number> {
  await using cleanUp = new AsyncDisposableStack();
  const answer = await startQuietReader(cleanUp);
  return percentile((await answer()).delaysMs, 0.95);
}

for (const [index, [disturbance, { readsPerSecond, when, oneRunIn }]] of Object.entries(
  DISTURBANCES,
).entries()) {
  const calm = await calmP95();
  await using cleanUp = new AsyncDisposableStack();
  const noisy = await installation.createOrganization(`noisy${index}@example.com`);
  await noisy.push(
    graph({ read: ['trigger.device', { event: 'tagread', when }], done: gives({}) }, ['read > done']),
  );
  const order = { kind: 'flood', readers: 1, readsPerSecond, seconds: WARM_UP_SECONDS + SECONDS } as const;
  const [answer, flood] = await Promise.all([startQuietReader(cleanUp), startReaders(noisy, order, cleanUp)]);
  const [{ delaysMs }, { sent }] = await Promise.all([answer(), flood()]);
  const disturbed = percentile(delaysMs, 0.95);
  const times = Number((disturbed / calm).toFixed(1));
  process.stdout.write(
    `${JSON.stringify({ disturbance, calmP95Ms: calm, p95Ms: disturbed, times, noisyReads: sent })}\n`,
  );

  const expected = Array.from({ length: Math.ceil(sent / oneRunIn) }, (_, at) => epcOf(at * oneRunIn));
  await until(
    'each of the noisy reads has its run',
    async () => (await noisy.countRuns()) >= expected.length,
  );
  const { runs } = await noisy.graphql('{ runs(first: 1000) { nodes { input } } }');
  assert.deepEqual(runs.nodes.map(({ input }) => input.epc).reverse(), expected);
  assert.deepEqual(await deviceApi(noisy).deadLetters(), []);
}
