import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { openDatabase } from '@/db/database';
import { system } from '@/db/system';
import { databaseUrlFor } from '@/runtime/installation/operator-database';
import { deviceApi } from '@/testing/dock-door';
import { startInstallation } from '@/testing/installation';
import { peakMegabytes } from '@/testing/peak-memory';
import { placesOf } from '@/testing/places';
import type { Move, Order } from './items/readers';
import { until } from './measuring/until';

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
const POLL_MS = 50;
/** An idle session of PostgreSQL reports its counts of rows within 10 s. */
const STATISTICS_LAG_MS = 11_000;

await using installation = await startInstallation();
const org = await installation.createOrganization();
const [api, places] = [deviceApi(org), placesOf(org)];
const db = openDatabase(databaseUrlFor(installation.data));
await using _db = { [Symbol.asyncDispose]: () => db.close() };

/** The rows inserted, updated and deleted so far, by PostgreSQL's own count, in each table. */
async function rowWrites(): Promise<Map<string, number>> {
  const rows = await system(db, (queries) =>
    queries.execute<{ name: string; writes: number }>(
      sql`select relname as name, (n_tup_ins + n_tup_upd + n_tup_del)::int as writes from pg_stat_user_tables`,
    ),
  );
  return new Map(rows.map(({ name, writes }) => [name, writes]));
}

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
    POLL_MS,
  );
  delays.push(Date.now() - sentAt);
  following = undefined;
}
readers.on('exit', () => ended.reject(new Error('The readers ended early.')));
readers.on('message', (message: Move | Awaited<typeof ended.promise>) => {
  if ('epc' in message) following ??= follow(message);
  else ended.resolve(message);
});
const writesBefore = await rowWrites();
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

await setTimeout(STATISTICS_LAG_MS);
const writes = [...(await rowWrites())]
  .map(([table, count]) => [table, count - (writesBefore.get(table) ?? 0)] as const)
  .filter(([, count]) => count > 0);
const allWrites = writes.reduce((sum, [, count]) => sum + count, 0);

// It queues behind the first sightings of all the items, which came in ten seconds.
const firstMoveMs = delays.shift();
delays.sort((one, other) => one - other);
const figures = {
  items: items.totalCount,
  reads: sent,
  readsPerSecond: Math.round(sent / seconds),
  moves,
  // One for each item's first sighting and for each move.
  transitions: itemTransitions.totalCount,
  rowWrites: Object.fromEntries(writes),
  rowWritesPerTransition: Number((allWrites / itemTransitions.totalCount).toFixed(2)),
  movesTimed: delays.length,
  firstMoveMs,
  visibleP50Ms: delays[delays.length >> 1],
  visibleLongestMs: delays.at(-1),
  // The bridge is the part that reads the tags and holds the items.
  bridgePeakMegabytes: peakMegabytes(installation.pids().bridge),
};
process.stdout.write(`${JSON.stringify(figures)}\n`);
