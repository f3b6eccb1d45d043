import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { deviceApi } from '@/testing/dock-door';
import { startInstallation } from '@/testing/installation';
import { peakMegabytes } from '@/testing/peak-memory';
import { placesOf } from '@/testing/places';
import type { Move, Order } from './items/readers';

// `tsx bench/items.ts 10` has a tenth of the items and of the rate. Each item is read once in ten seconds.
const SHARE = Number(process.argv[2] ?? 100) / 100;
const order: Order = {
  readers: 10,
  items: 100_000 * SHARE,
  readsPerSecond: 10_000 * SHARE,
  seconds: 60,
  movesOneIn: 100,
};
/** For so long after a job's start, a move needs more than one read. */
const SETTLING_MS = 21_000;
const PATIENCE_MS = 120_000;
const POLL_MS = 50;

async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  for (const giveUpAt = Date.now() + PATIENCE_MS; !(await holds()); await setTimeout(POLL_MS))
    if (Date.now() > giveUpAt) throw new Error(`It never came true that ${what}.`);
}

await using installation = await startInstallation();
const org = await installation.createOrganization();
const [api, places] = [deviceApi(org), placesOf(org)];
const readers = fork(join(import.meta.dirname, 'items/readers.ts'), [JSON.stringify(order)]);
using _ending = { [Symbol.dispose]: () => readers.kill() };

const facilityId = await places.facility();
for (const port of (await once(readers, 'message'))[0]) {
  const { id: deviceId } = await api.createDevice({
    definition: 'llrp-reader',
    address: `127.0.0.1:${port}`,
  });
  await until('a reader is online', async () => (await api.status(deviceId)).online);
  await places.place({
    deviceId,
    facilityId,
    readerZone: `Store_${port}`,
    antennaZones: [{ antenna: 2, zone: 'Door' }],
  });
}
const defaultConfigurationId = await places.configuration();
await places.start(facilityId, await places.recipe({ defaultConfigurationId, tagExpirySeconds: 600 }));
await setTimeout(SETTLING_MS);

// One move at a time is followed, from its read until the API shows it.
const delays: number[] = [];
const ended = Promise.withResolvers<{ sent: number; moves: number; seconds: number }>();
let following: Promise<void> | undefined;
async function follow({ epc, sentAt }: Move): Promise<void> {
  await until(
    'a move is shown',
    async () => (await org.graphql(`{ item(epc: "${epc}") { zone } }`)).item?.zone === 'Door',
  );
  delays.push(Date.now() - sentAt);
  following = undefined;
}
readers.on('exit', () => ended.reject(new Error('The readers ended early.')));
readers.on('message', (message: Move | Awaited<typeof ended.promise>) => {
  if ('epc' in message) following ??= follow(message);
  else ended.resolve(message);
});
readers.send('go');
const { sent, moves, seconds } = await ended.promise;
await following;

const TOTALS =
  '{ items { totalCount } itemTransitions { totalCount } moved: items(filter: { zone: "Door" }) { totalCount } }';
await until('every move is stored', async () => (await org.graphql(TOTALS)).moved.totalCount === moves);
const { items, itemTransitions } = await org.graphql(TOTALS);
if (items.totalCount !== order.items || itemTransitions.totalCount !== order.items + moves)
  throw new Error(
    `${items.totalCount} items and ${itemTransitions.totalCount} transitions do not match the reads.`,
  );
if ((await api.deadLetters()).length > 0) throw new Error('Some reads became dead letters.');

delays.sort((one, other) => one - other);
const figures = {
  items: items.totalCount,
  reads: sent,
  readsPerSecond: Math.round(sent / seconds),
  moves,
  // One for each item's first sighting and for each move. Each also writes its item's row.
  transitionRows: itemTransitions.totalCount,
  movesTimed: delays.length,
  visibleP50Ms: delays[delays.length >> 1],
  visibleLongestMs: delays.at(-1),
  bridgePeakMegabytes: peakMegabytes(installation.pids().bridge),
};
process.stdout.write(`${JSON.stringify(figures)}\n`);
