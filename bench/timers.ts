import { setTimeout } from 'node:timers/promises';
import { graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startInstallation } from '@/testing/installation';
import { percentile } from './measuring/percentile';
import { watchProcessorTime } from './measuring/processor-time';

// How late the call after a wait is, when many waits end in one second.

const RUNS = Number(process.env.RUNS ?? 5_000);
// The moment must be chosen before the runs start, so this is more than they can take to reach their waits.
const SET_UP_MS = 10_000 + RUNS * Number(process.env.SET_UP_MS_EACH ?? 25);

const lateMs = [];
await using target = await startTarget(({ url }, response) => {
  lateMs.push(Date.now() - Number(url.slice(1)));
  sendJson(response, {});
});
await using installation = await startInstallation();
const api = await installation.createOrganization();
const published = await api.push(
  graph({ pause: ['wait', { until: '{{ due }}' }], call: ['http', { url: `${target.url}/{{ dueAt }}` }] }, [
    'start > pause > call',
  ]),
);

const firstDueAt = Date.now() + SET_UP_MS;
const spentOnSetUp = watchProcessorTime(installation.pids());
for (let run = 0; run < RUNS; run += 1) {
  const dueAt = firstDueAt + Math.floor((1_000 * run) / RUNS);
  const reply = await api.post(published, { dueAt, due: new Date(dueAt).toISOString() });
  if (reply.status !== 202) throw new Error(await reply.text());
}
while ((await api.countRuns({ status: 'WAITING' })) < RUNS) {
  if (Date.now() > firstDueAt)
    throw new Error('The runs were not all waiting in time; raise SET_UP_MS_EACH.');
  await setTimeout(1_000);
}
const msToWait = spentOnSetUp(RUNS);

await setTimeout(firstDueAt - Date.now());
const spentOnWaking = watchProcessorTime(installation.pids());
while ((await api.countRuns({ status: 'SUCCEEDED' })) < RUNS) await setTimeout(1_000);
if (lateMs.length !== RUNS) throw new Error(`${RUNS} runs made ${lateMs.length} calls.`);
const [first, median, last] = [1 / RUNS, 0.5, 1].map((share) => percentile(lateMs, share) / 1_000);
const figures = { runs: RUNS, secondsLate: { first, median, last }, msToWait, msToWake: spentOnWaking(RUNS) };
process.stdout.write(`${JSON.stringify(figures)}\n`);
