import { sql } from 'drizzle-orm';
import postgres from 'postgres';
import { expect, inject, test } from 'vitest';
import { deviceTraffic } from '@/db/schema/device-traffic';
import { items, itemTransitions } from '@/db/schema/items';
import { system } from '@/db/system';
import { receiveEvents } from '@/domain/floor/intake/receive';
import { TrafficCounter } from '@/domain/floor/intake/traffic';
import { forgetOldTraffic } from '@/domain/floor/periodic-jobs';
import { openBridgeContext } from '@/runtime/bridge/context';
import { ALL_RUNS, saveQuery } from '@/testing/dashboards';
import { createDevice } from '@/testing/devices';
import { historyFile, writeHistory } from '@/testing/run-history';
import { newPostgresDatabase } from '@/testing/sql/postgres';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const { platform } = stack;
const directly = async (statement) =>
  [...(await system(platform.db, (queries) => queries.execute(statement)))].map(Object.values);

const DAY_MS = 86_400_000;
// New York's clocks go forward on the 9th.
const MARCH = { from: '2025-03-07T05:00:00Z', to: '2025-03-12T04:00:00Z', timeZone: 'America/New_York' };
const PREVIEW = `query ($definition: JSON!, $range: QueryRange!) {
  previewQuery(definition: $definition, range: $range) { columns rows unit isCut }
}`;

async function newOrganization() {
  const org = await stack.newOrganization();
  const result = async (definition, range = MARCH) =>
    (await org.graphql(PREVIEW, { definition, range })).previewQuery;
  return { ...org, result, rows: async (...request) => (await result(...request)).rows };
}

async function withDatabase() {
  const org = await newOrganization();
  const fields = await newPostgresDatabase(inject('servers').postgresUrl);
  await org.graphql('mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }', {
    input: { name: 'ERP', type: 'postgres', fields },
  });
  return org;
}
const ofErp = (query) => ({ source: 'sql', connection: 'ERP', query });

test("runs are counted by the viewer's days, by process and by status, as the rows say", async () => {
  const org = await newOrganization();
  const processIds = [];
  for (const name of 'ABCDEFGHI') processIds.push((await org.push(historyFile(name))).id);
  await system(platform.db, (queries) =>
    writeHistory(queries, { processIds, count: 900, from: '2025-03-05', to: '2025-03-14' }),
  );
  const inRange = sql`runs.organization_id = ${org.organizationId} and runs.created_at >= ${MARCH.from} and runs.created_at < ${MARCH.to}`;

  const daily = await directly(sql`
    select extract(epoch from date_trunc('day', created_at, ${MARCH.timeZone}))::float8, count(*)::int
    from runs where ${inRange} group by 1 order by 1`);
  const byDay = daily.map(([seconds, count]) => [new Date(seconds * 1_000).toISOString(), count]);
  expect(byDay).toHaveLength(5);
  expect(await org.rows({ ...ALL_RUNS, overTime: true })).toEqual(byDay);
  expect(await org.rows({ ...ALL_RUNS, splitBy: 'status' })).toEqual(
    await directly(
      sql`select status, count(*)::int from runs where ${inRange} group by 1 order by 2 desc, 1`,
    ),
  );
  expect(await org.rows({ ...ALL_RUNS, splitBy: 'process' })).toEqual(
    await directly(sql`
      select name, count(*)::int from runs join processes on processes.id = process_id
      where ${inRange} group by 1 order by 2 desc, 1`),
  );
  expect(
    await org.result({ source: 'runs', measure: 'failureRate', processId: processIds[0] }),
  ).toMatchObject({
    unit: 'SHARE',
    rows: await directly(sql`
      select count(*) filter (where status = 'failed') / count(*)::float8 from runs
      where ${inRange} and status <> 'cancelled' and process_id = ${processIds[0]}`),
  });

  const crowded = await org.result({ ...ALL_RUNS, splitBy: 'process', overTime: true });
  expect(crowded.columns.slice(7)).toEqual(['3 others']);
  expect(crowded.rows.map(([day, ...counts]) => [day, counts.reduce((a, b) => a + b)])).toEqual(byDay);
  expect(
    await org.result({ source: 'runs', measure: 'p95Ms', splitBy: 'process', overTime: true }),
  ).toMatchObject({ isCut: true });
});

test('where nothing happened a count is 0, and a rate is missing', async () => {
  const org = await newOrganization();
  expect([
    await org.rows(ALL_RUNS),
    await org.rows({ source: 'runs', measure: 'failureRate' }),
    await org.rows({ source: 'items', measure: 'arrivals' }),
    await org.rows({ source: 'deviceEvents', measure: 'events', splitBy: 'device' }),
  ]).toEqual([[[0]], [[null]], [[0]], []]);
});

const EPC = '3074257BF7194E4000001A85';
const readOf = (at, readCount = 1) => ({
  epc: EPC,
  antenna: 1,
  readCount,
  timestamp: new Date(at).toISOString(),
});

test('every device event is counted, at its own time, and outlives its device', async () => {
  const org = await newOrganization();
  await using bridge = openBridgeContext(platform);
  const reader = (name) => createDevice(org, { name, definition: 'llrp-reader', address: '127.0.0.1:1' });
  const [north, south] = [await reader('North'), await reader('South')];
  const send = ({ id: deviceId }, times, at, event = 'tagread', payload = readOf(at)) =>
    receiveEvents(
      bridge,
      Array.from({ length: times }, () => ({
        organizationId: org.organizationId,
        deviceId,
        id: crypto.randomUUID(),
        event,
        payload,
        at,
      })),
    );
  const today = Math.floor(Date.now() / DAY_MS) * DAY_MS;
  // Midnight in Kathmandu, two days ago.
  const midnight = today - 2 * DAY_MS - 5.75 * 3_600_000;
  await send(north, 2_000, midnight - 1);
  await bridge.deviceTraffic.flush();
  await send(north, 500, midnight - 1);
  await send(north, 30, midnight);
  const batch = {
    tags: [readOf(midnight, 5), readOf(midnight, 2)],
    count: 2,
    timestamp: new Date(midnight).toISOString(),
  };
  await send(south, 4, midnight, 'tagreads', batch);
  await send(south, 1, Date.UTC(2_900, 0));
  await bridge.deviceTraffic.flush();

  const range = { from: new Date(midnight - 2 * DAY_MS).toISOString(), timeZone: 'Asia/Kathmandu' };
  const rows = (more) => org.rows({ source: 'deviceEvents', measure: 'events', ...more }, range);
  expect((await rows({ overTime: true, deviceId: north.id })).slice(0, 3).map(([, count]) => count)).toEqual([
    0, 2_500, 30,
  ]);
  expect(await rows({ event: 'tagreads' })).toEqual([[4]]);
  expect(await rows({ measure: 'reads', splitBy: 'event' })).toEqual([
    ['tagread', 2_531],
    ['tagreads', 28],
  ]);
  await org.graphql('mutation ($id: ID!) { deleteDevice(id: $id) { id } }', { id: south.id });
  expect(await rows({ splitBy: 'device' })).toEqual([
    ['North', 2_530],
    ['Deleted devices', 5],
  ]);
});

test('counts wait out an outage of the database, and are forgotten after 400 days', async () => {
  const { organizationId } = await newOrganization();
  const deviceId = crypto.randomUUID();
  let isDown = true;
  const outage = Object.assign(new Error('Refused'), { code: 'ECONNREFUSED' });
  const tenant = (...work) => (isDown ? Promise.reject(outage) : platform.db.tenant(...work));
  const counter = new TrafficCounter({ tenant }, platform.log);
  counter.count(organizationId, [
    { id: '1', deviceId, event: 'weighed', payload: {}, at: new Date(Date.now() - 399 * DAY_MS) },
  ]);
  await counter.flush();
  isDown = false;
  await counter.flush();
  const quarter = new Date(Date.now() - 401 * DAY_MS);
  await system(platform.db, (queries) =>
    queries
      .insert(deviceTraffic)
      .values({ organizationId, quarter, deviceId, event: 'old', events: 9, reads: 0 }),
  );
  await forgetOldTraffic(platform.db);
  expect(
    await directly(sql`select event, events::int from device_traffic where device_id = ${deviceId}`),
  ).toEqual([['weighed', 1]]);
});

test('items are counted where they are, and as they come and go', async () => {
  const org = await newOrganization();
  const id = crypto.randomUUID();
  const time = new Date('2025-03-08T04:59:00Z');
  const common = { organizationId: org.organizationId, deviceId: id, gtin: '00614141123452' };
  const item = (epc, zone) => ({
    ...common,
    epc,
    zone,
    sequence: 1,
    facilityId: id,
    facility: 'Depot',
    enteredAt: time,
    lastSeenAt: time,
  });
  const moves = [
    ['ABSENT', 'Dock'],
    ['Dock', 'Dock', { kind: 'heartbeat' }],
    ['Dock', 'Shelf', { observationTime: new Date('2025-03-08T05:00:00Z') }],
    ['Shelf', 'ABSENT'],
    ['ABSENT', 'Dock', { observationTime: new Date(MARCH.to) }],
  ].map(([fromZone, toZone, more], sequence) => ({
    ...common,
    ...{
      epc: EPC,
      sequence,
      kind: 'zone',
      fromZone,
      toZone,
      toFacility: 'Depot',
      jobId: id,
      owesRuns: false,
    },
    observationTime: time,
    ...more,
  }));
  await system(platform.db, async (queries) => {
    await queries
      .insert(items)
      .values([
        item('01', 'Dock'),
        { ...item('02', 'Dock'), gtin: null },
        item('03', 'Shelf'),
        item('04', 'ABSENT'),
      ]);
    await queries.insert(itemTransitions).values(moves);
  });
  const rows = (measure, more) => org.rows({ source: 'items', measure, ...more });
  expect(await rows('present', { splitBy: 'zone' })).toEqual([
    ['Dock', 2],
    ['Shelf', 1],
  ]);
  expect(await rows('present', { gtin: '614141123452', facility: 'Depot' })).toEqual([[2]]);
  expect((await rows('arrivals', { overTime: true })).map(([, count]) => count)).toEqual([1, 1, 0, 0, 0]);
  expect([await rows('departures'), await rows('departures', { zone: 'Dock' })]).toEqual([[[2]], [[1]]]);
});

test('SQL gets the range as bound values, and may only read', async () => {
  const org = await withDatabase();
  const hours = `generate_series(timestamptz '2025-03-01', '2025-03-20', '1 hour') AS placed WHERE placed >= :from AND placed < :to`;
  expect(
    await org.rows(
      ofErp(`SELECT (placed AT TIME ZONE :timeZone)::date, count(*) FROM ${hours} GROUP BY 1 ORDER BY 1`),
    ),
  ).toEqual([24, 24, 23, 24, 24].map((count, day) => [`2025-03-${String(7 + day).padStart(2, '0')}`, count]));
  expect(await org.rows(ofErp('SELECT :localFrom::timestamp, :localTo::timestamp'))).toEqual([
    ['2025-03-07T00:00:00', '2025-03-12T00:00:00'],
  ]);
  await expect(org.rows(ofErp('DROP TABLE orders'))).rejects.toThrow('may only read');
  await expect(org.rows(ofErp('SELECT :timeZone'), { ...MARCH, timeZone: "'; --" })).rejects.toThrow(
    'must name a time zone',
  );
});

test('slow and failing queries each give their own error, are stopped on their servers, and spare the rest', async () => {
  const org = await withDatabase();
  const ids = {
    sleeps: await saveQuery(org, ofErp('SELECT pg_sleep(601)')),
    blocked: await saveQuery(org, { source: 'items', measure: 'present' }),
    broken: await saveQuery(org, ofErp('SELECT * FROM nowhere')),
    fine: await saveQuery(org, ALL_RUNS),
  };
  const fields = Object.entries(ids).map(
    ([name, id]) => `${name}: savedQueryResult(id: "${id}", range: $range) { rows }`,
  );
  const holder = postgres(stack.env.DATABASE_URL, { max: 1 });
  await holder.begin(async (tx) => {
    await tx`lock table items`;
    const { data, errors } = await org.send(`query ($range: QueryRange!) { ${fields.join(' ')} }`, {
      range: MARCH,
    });
    expect(data).toEqual({ sleeps: null, blocked: null, broken: null, fine: { rows: [[0]] } });
    expect(Object.fromEntries(errors.map(({ path, message }) => [path[0], message]))).toEqual({
      sleeps: '"ERP" did not answer in 10 s.',
      blocked: 'The query did not finish in 10 s. Try a shorter time range.',
      broken: expect.stringContaining('nowhere'),
    });
    const lingering = sql`
      select query from pg_stat_activity where state = 'active'
        and (query = 'SELECT pg_sleep(601)' or (datname = current_database() and wait_event_type = 'Lock'))`;
    await expect.poll(() => directly(lingering), { timeout: 30_000 }).toEqual([]);
  });
  await holder.end();
});

test('a saved query follows its connection to a new name and keeps it from being deleted, and no other query changes', async () => {
  const [org, neighbour] = [await withDatabase(), await withDatabase()];
  const rename = async (name) => {
    const { connections } = await org.graphql('{ connections { nodes { id name } } }');
    const { id } = connections.nodes.find((connection) => connection.name !== 'Taken');
    await org.graphql(
      'mutation ($id: ID!, $name: String) { updateConnection(id: $id, input: { name: $name }) { id } }',
      { id, name },
    );
  };
  const definitionOf = async (client, id) => {
    const { savedQueries } = await client.graphql('{ savedQueries { nodes { id definition } } }');
    return savedQueries.nodes.find((saved) => saved.id === id).definition;
  };
  const query = ofErp('SELECT 7 AS "ERP"');
  const ofZone = { source: 'items', measure: 'present', overTime: false, zone: 'ERP' };
  const [id, zoneId, neighbourId] = [
    await saveQuery(org, query),
    await saveQuery(org, ofZone),
    await saveQuery(neighbour, query),
  ];
  await org.graphql('mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }', {
    input: {
      name: 'Taken',
      type: 'http.bearer',
      fields: { token: 'a-token', allowedHosts: ['127.0.0.1'] },
      skipTest: true,
    },
  });

  await expect(rename('Taken')).rejects.toThrow('already called');
  expect(await definitionOf(org, id)).toEqual(query);

  await rename('Orders');
  const { savedQueryResult } = await org.graphql(
    'query ($id: ID!, $range: QueryRange!) { savedQueryResult(id: $id, range: $range) { rows } }',
    { id, range: MARCH },
  );
  expect(savedQueryResult.rows).toEqual([[7]]);
  expect(await definitionOf(org, id)).toEqual({ ...query, connection: 'Orders' });
  expect(await definitionOf(org, zoneId)).toEqual(ofZone);
  expect(await definitionOf(neighbour, neighbourId)).toEqual(query);

  const [erp] = (await neighbour.graphql('{ connections { nodes { id } } }')).connections.nodes;
  const remove = () => neighbour.graphql('mutation ($id: ID!) { deleteConnection(id: $id) { id } }', erp);
  await expect(remove()).rejects.toThrow("cannot be deleted while it is used by dashboards' saved queries");
  await neighbour.graphql('mutation ($id: ID!) { deleteSavedQuery(id: $id) { id } }', { id: neighbourId });
  expect(await remove()).toEqual({ deleteConnection: erp });
});
