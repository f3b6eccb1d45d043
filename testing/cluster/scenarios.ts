import { afterAll, expect, test, vi } from 'vitest';
import { connectDevice, SCALE } from '../amqp-device';
import { apiClient } from '../api-client';
import { CREATE_DEFINITION } from '../devices';
import { addDockDoor, deviceApi } from '../dock-door';
import { graph, single } from '../graph';
import { sendJson, startTarget } from '../http-target';
import { ADMIN } from '../installation';
import { startDovecot } from '../mail/dovecot';
import { newKey, REVOKE_KEY, signIn, VIEWER } from '../people';
import { startMachines } from './machines';

const START_TIMEOUT_MS = 150_000;
const TAKEOVER_TIMEOUT_MS = 400_000;

/** The tests of several machines, which are the same on any Temporal. Each goes on from where the last one ended. */
export async function testSeveralMachines(temporalAddress) {
  const [{ machines, sql, apiKey }, dovecot] = await Promise.all([
    startMachines(temporalAddress),
    startDovecot(),
  ]);
  const clients = machines.map(({ url }) => apiClient(url, apiKey));
  const mailbox = dovecot.mailbox();
  const sent = { mail: [], read: [], weighed: [] };
  let [api] = clients;

  // The first call to a path under /held is never answered, which keeps its step in flight.
  const target = await startTarget(({ url }, response) => {
    if (!url.startsWith('/held') || callsTo(url).length > 1) sendJson(response, {});
  });
  afterAll(() => target[Symbol.asyncDispose]());
  const callsTo = (start) => target.calls.filter(({ url }) => url.startsWith(start));
  const stepKeysOf = (calls) => new Set(calls.map(({ headers }) => headers['idempotency-key']));
  const call = (path) => ['http', { url: target.url + path }, { timeoutSeconds: 600 }];
  const reporting = (trigger, path) => api.push(graph({ on: trigger, tell: call(path) }, ['on > tell']));
  const count = async (table) => (await sql`select from ${sql(table)}`).length;

  async function sendOfEach(times) {
    const device = await connectDevice(scale.credentials);
    for (let left = times; left > 0; left -= 1) {
      const id = String(sent.weighed.length + 1);
      sent.weighed.push(id);
      await device.publish('events.weighed', { id, payload: { kg: Number(id) } });
      sent.mail.push(`order-${id}`);
      await mailbox.deliver({ subject: `order-${id}` });
    }
    await device.close();
    await expect.poll(() => door.reader.isReading).toBe(true);
    for (let left = times; left > 0; left -= 1) door.pass();
    sent.read = door.sent;
  }

  /** A step that was in flight at a death may call twice, but then with one key. Two runs would have two. */
  async function expectEachServedOnce() {
    const firedBefore = callsTo('/schedule').length;
    for (const [kind, names] of Object.entries(sent)) {
      const served = () => new Set(callsTo(`/${kind}/`).map(({ url }) => url.split('/')[2]));
      await expect.poll(served).toEqual(new Set(names));
    }
    await expect.poll(() => callsTo('/schedule').length).toBeGreaterThan(firedBefore);
    const doubled = [...Map.groupBy(target.calls, ({ url }) => url)].filter(
      ([, calls]) => stepKeysOf(calls).size > 1,
    );
    expect(doubled).toEqual([]);
  }

  const areAllUp = async () => (await count('worker_heartbeats')) === 2 && (await count('bridges')) === 2;
  await vi.waitUntil(areAllUp, { timeout: START_TIMEOUT_MS, interval: 200 });
  const door = await addDockDoor(api);
  await api.graphql(CREATE_DEFINITION, { definition: SCALE });
  const scale = await deviceApi(api).createDevice({ definition: 'scale' });
  const connection = (await mailbox.connect(api)).name;
  await reporting(['trigger.device', { event: 'tagread' }], '/read/{{ epc }}');
  await reporting(['trigger.device', { event: 'weighed' }], '/weighed/{{ kg }}');
  await reporting(
    ['trigger.imap', { connection, pollingInterval: 1, maxPollingInterval: 1 }],
    '/mail/{{ subject }}',
  );
  const schedule = await reporting(
    ['trigger.schedule', { intervalSeconds: 2 }],
    '/schedule/{{ triggered_at }}',
  );
  afterAll(() => door.reader.close());

  test('each due time, mail, read and event is served once', async () => {
    await sendOfEach(5);
    await expectEachServedOnce();
    expect(target.urls()).toEqual([...new Set(target.urls())]);
    // The key is what tells a step that repeats from a second run.
    expect(stepKeysOf(target.calls).size).toBe(target.calls.length);
  });

  test('what is done on one web server holds on the other', async () => {
    const [north, south] = clients;
    const person = await signIn(north.url, ADMIN);
    expect((await apiClient(south.url, person.key).graphql(VIEWER)).viewer.userId).toBe(person.id);

    const process = await north.push(single('log'));
    const body = new FormData();
    body.append('file', new File(['one pallet'], 'note.txt'));
    const posts = clients.map((client) => client.post(process, body, { 'idempotency-key': 'once' }));
    const [{ runId }, repeat] = await Promise.all(posts.map(async (post) => (await post).json()));
    expect(repeat.runId).toBe(runId);
    const [file] = (
      await south.graphql('query ($runId: ID!) { run(id: $runId) { files { url } } }', { runId })
    ).run.files;
    for (const { url, credentials } of clients) {
      const download = await fetch(new URL(new URL(file.url).pathname, url), { headers: credentials });
      expect(await download.text()).toBe('one pallet');
    }

    const limited = await newKey(north, { rateLimitPerMinute: 2, isSystemKey: true });
    const refusalAt = ({ url }) => apiClient(url, limited.key).refusal('{ queueReason }');
    expect([await refusalAt(north), await refusalAt(south)]).toEqual([undefined, undefined]);
    expect(await refusalAt(north)).toBe('RATE_LIMITED');
    await north.graphql(REVOKE_KEY, { id: limited.id });
    expect(await refusalAt(south)).toBe('UNAUTHENTICATED');
  });

  test('a run that is watched on one web server is cancelled on the other, and either reaches the reader', async () => {
    const [north, south] = clients;
    const id = await north.start(await north.push(single('wait', { seconds: 3_600 })));
    const statuses = [];
    for await (const { data } of south.subscribe(
      'subscription ($id: ID!) { runChanged(id: $id) { status } }',
      { id },
    )) {
      const { status } = data.runChanged;
      if (status === 'WAITING' && !statuses.includes(status))
        await north.graphql('mutation ($id: ID!) { cancelRun(id: $id) { id } }', { id });
      statuses.push(status);
    }
    expect(statuses.at(-1)).toBe('CANCELLED');

    for (const [index, client] of clients.entries()) {
      await deviceApi(client).invoke(door.id, 'setgpio', { pin: index + 1, state: true });
      expect(door.reader.gpo(index + 1)).toBe(true);
    }
  });

  test('when a machine dies, the other takes over its reader, its triggers and the runs in its hands', {
    timeout: TAKEOVER_TIMEOUT_MS,
  }, async () => {
    const [{ bridge_id: holder }] = await sql`select bridge_id from bridge_leases`;
    const [dying, surviving] = machines[0].name === holder ? machines : machines.toReversed();
    const doomed = apiClient(dying.url, apiKey);
    api = apiClient(surviving.url, apiKey);

    // While it has the only worker, every step and poll is its own.
    await surviving.worker.stop('SIGTERM');
    const files = [
      graph({ before: call('/before'), held: call('/held/worker') }, ['start > before > held']),
      graph({ held: call('/held/web') }, ['start > held'], { mode: 'express' }),
    ];
    const runIds = await Promise.all(files.map(async (file) => doomed.start(await doomed.push(file))));
    await expect.poll(() => callsTo('/held')).toHaveLength(2);
    await surviving.worker.start();
    await Promise.all([dying.web.stop(), dying.worker.stop(), dying.bridge.stop()]);

    await expect.poll(() => door.reader.isConnected).toBe(false);
    await sendOfEach(3);
    for (const id of runIds) await api.reaches(id, 'SUCCEEDED');
    await expectEachServedOnce();
    expect([callsTo('/before').length, callsTo('/held').length]).toEqual([1, 4]);
    expect(await sql`select bridge_id from bridge_leases`).toEqual([{ bridge_id: surviving.name }]);
    expect((await deviceApi(api).invoke(door.id, 'setgpio', { pin: 3, state: true })).success).toBe(true);
  });

  test('no run is left over, and none was started twice', async () => {
    await api.graphql('mutation ($id: ID!) { pauseProcess(id: $id) { id } }', { id: schedule.id });
    const unfinished = () => sql`select id from runs where finished_at is null and not held`;
    await expect.poll(async () => [...(await unfinished())]).toEqual([]);
    const triggered =
      await sql`select status from runs where trigger_type not in ('manual', 'webhook') and not held`;
    const causes = new Set(target.urls().filter((url) => !/^\/(before|held)/.test(url)));
    expect(triggered.map(({ status }) => status)).toEqual([...causes].map(() => 'succeeded'));
  });
}
