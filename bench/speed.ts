import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { startDbos } from './speed/dbos';
import { startEcho } from './speed/echo';
import { sendOrders } from './speed/load';
import { treeMegabytes } from './speed/memory';
import { startMillrace } from './speed/millrace';
import { startN8n } from './speed/n8n';
import { startNodeRed } from './speed/node-red';

const { values: options } = parseArgs({
  options: {
    peers: { type: 'string' },
    against: { type: 'string' },
    seconds: { type: 'string', default: '5' },
    rounds: { type: 'string', default: '3' },
  },
});
const SECONDS = Number(options.seconds);
const ROUNDS = Number(options.rounds);
const SETTLING_MS = 15_000;
const RESTING_MS = 60_000;
// So that what one product does after its load, such as vacuuming, does not count against the next.
const PAUSE_MS = 1_500;

using echo = await startEcho();
await using started = new AsyncDisposableStack();
const report = (figures: object): boolean => process.stdout.write(`${JSON.stringify(figures)}\n`);

async function admit(starting) {
  const product = started.use(await starting);
  await setTimeout(SETTLING_MS);
  report({ product: product.name, idleMegabytes: treeMegabytes(product.pid) });
  if (!product.openPages) return product;
  await product.openPages();
  await setTimeout(SETTLING_MS);
  report({ product: product.name, megabytesWithPages: treeMegabytes(product.pid) });
  return product;
}

const millrace = await admit(startMillrace(echo.url));
const products = [millrace];
if (options.against)
  products.push(await admit(startMillrace(echo.url, resolve(process.env.INIT_CWD ?? '', options.against))));
if (options.peers) {
  const folder = resolve(process.env.INIT_CWD ?? '', options.peers);
  products.push(await admit(startN8n(folder, echo.url)));
  products.push(await admit(startN8n(folder, echo.url, 'legacy')));
  products.push(await admit(startDbos(folder, echo.url)));
  products.push(await admit(startNodeRed(folder, echo.url)));
}

const entries = products.flatMap(({ name, targets }) =>
  Object.entries(targets).map(([workload, target]) => ({ product: name, workload, target, answered: 0 })),
);

async function load(entry, connections: number) {
  await setTimeout(PAUSE_MS);
  const callsBefore = echo.calls;
  const figures = await sendOrders(entry.target, connections, SECONDS);
  if (echo.calls - callsBefore !== figures.runs * (entry.workload.match(/call/g)?.length ?? 0))
    throw new Error(`${entry.product} made too few or too many calls in ${entry.workload}.`);
  entry.answered += figures.runs;
  return figures;
}

for (const entry of entries) await load(entry, 32);
for (const [connections, rounds] of [
  [32, ROUNDS],
  [1, 1],
]) {
  const results = new Map(entries.map((entry) => [entry, []]));
  for (let round = 0; round < rounds; round++)
    for (const entry of entries) results.get(entry).push(await load(entry, connections));
  for (const [{ product, workload }, all] of results) {
    const { perSecond, p50, p99 } = all.toSorted((a, b) => a.perSecond - b.perSecond)[Math.floor(rounds / 2)];
    report({
      product,
      workload,
      connections,
      perSecond,
      p50,
      p99,
      rounds: all.map((each) => each.perSecond),
    });
  }
}
for (const { product, workload, answered } of entries)
  if (product === millrace.name) await millrace.checkStored(workload, answered);

await setTimeout(RESTING_MS);
for (const { name, pid } of products) report({ product: name, megabytesAfterLoad: treeMegabytes(pid) });
