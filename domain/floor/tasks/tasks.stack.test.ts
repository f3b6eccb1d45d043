import { sql } from 'drizzle-orm';
import { afterAll, expect, test } from 'vitest';
import { openBridgeContext } from '@/runtime/bridge/context';
import { createDevice } from '@/testing/devices';
import { graph, single } from '@/testing/graph';
import { act } from '@/testing/managing';
import { startStack } from '@/testing/stack';
import { CREATE_TASK, createTask, readTask } from '@/testing/tasks';
import { itemsOf, SHIRT, SOCK } from '@/testing/tunnel';
import { receiveEvents } from '../intake/receive';

const stack = await startStack();
const bridge = openBridgeContext(stack.platform);
afterAll(() => bridge[Symbol.asyncDispose]());
const shirts = (quantity) => [{ products: [{ gtin: SHIRT, quantity }] }];
const epcsOf = ({ nodes }) => nodes.map(({ epc }) => epc);

/** No bridge runs, so nothing dials this reader. Its reads are handed to the intake as a bridge would. */
async function newDoor() {
  const org = await stack.newOrganization();
  const { organizationId } = org;
  const { id: deviceId } = await createDevice(org, {
    name: 'Door',
    definition: 'llrp-reader',
    address: '127.0.0.1:1',
  });
  async function read(epcs, { antenna = 1, at = Date.now(), platform = bridge } = {}) {
    const events = epcs.map((epc) => ({
      organizationId,
      deviceId,
      id: crypto.randomUUID(),
      event: 'tagread',
      payload: { epc, antenna, readCount: 1, timestamp: new Date(at).toISOString() },
      at,
    }));
    await receiveEvents(platform, events);
  }
  const open = (documents, more = {}) => createTask(org, { point: 'Door', documents, ...more });
  const change = (mutation, { id }) =>
    org.send(`mutation ($id: ID!) { ${mutation}(id: $id) { status } }`, { id });
  const counts = async (task) => (await readTask(org, task)).counts;
  return { org, deviceId, read, open, change, counts };
}

test('a task tells found, missing and unexpected as they come, and completes when nothing is missing', async () => {
  const { org, read, open } = await newDoor();
  const [named, socks, [stray]] = [itemsOf(SHIRT, 2), itemsOf(SOCK, 2), itemsOf(SHIRT, 1)];
  const task = await open([
    { name: 'A-1', epcs: named },
    { name: 'A-2', products: [{ gtin: SOCK, quantity: 2 }] },
  ]);
  const changes = org.subscribe(
    'subscription ($id: ID!) { taskChanged(id: $id) { status counts { found } } }',
    { id: task.id },
  );
  const next = async () => (await changes.next()).value?.data.taskChanged;
  expect(await next()).toEqual({ status: 'OPEN', counts: { found: 0 } });

  await read([named[0], socks[0], stray, socks[0]]);
  expect(await next()).toEqual({ status: 'OPEN', counts: { found: 2 } });
  const partly = await readTask(org, task);
  expect([partly.name, partly.counts]).toEqual(['A-1', { expected: 4, found: 2, missing: 2, unexpected: 1 }]);
  expect(epcsOf(partly.unexpected)).toEqual([stray]);
  expect(partly.lines.nodes).toMatchObject([
    { document: 'A-1', epc: named[1] },
    { document: 'A-2', gtin: SOCK, found: 1 },
  ]);

  await read([...named, ...socks]);
  expect([await next(), await next()]).toEqual([{ status: 'COMPLETED', counts: { found: 4 } }, undefined]);
});

test('what was found survives a restart, and a thousand reads are one write', async () => {
  const { org, read, open, counts } = await newDoor();
  const task = await open(shirts(300));
  const tags = itemsOf(SHIRT, 200);
  await read(Array(5).fill(tags).flat());
  await using restarted = openBridgeContext(stack.platform);
  await read(tags, { platform: restarted });
  expect(await counts(task)).toMatchObject({ found: 200, unexpected: 0 });
  const [{ revision }] = await stack.platform.db.tenant(org.organizationId, (tx) =>
    tx.execute(sql`select revision from tasks`),
  );
  expect(revision).toBe(1);
});

test('of two tasks at a point, one that names a tag gets it, then the older; a stray is unexpected in both', async () => {
  const { org, read, open, counts } = await newDoor();
  const [named, ...others] = itemsOf(SHIRT, 5);
  const older = await open(shirts(3));
  const newer = await open([{ epcs: [named] }, ...shirts(3)]);
  await read([named, others[0], ...itemsOf(SOCK, 1)]);
  expect(epcsOf((await readTask(org, newer)).found)).toEqual([named]);
  await read(others);
  expect(await readTask(org, older)).toMatchObject({
    status: 'COMPLETED',
    counts: { found: 3, unexpected: 1 },
  });
  expect(await counts(newer)).toMatchObject({ found: 2, unexpected: 1 });
});

test('a load that still stands at the point does not fill the next task, unless its own task was cancelled', async () => {
  const { read, open, change, counts } = await newDoor();
  const [first, second] = [itemsOf(SHIRT, 2), itemsOf(SHIRT, 2)];
  await open(shirts(2));
  await read(first);
  const next = await open(shirts(3));
  await read([...first, ...second]);
  expect(await counts(next)).toMatchObject({ found: 2, unexpected: 0 });
  await change('cancelTask', next);
  const again = await open([{ epcs: [first[0]] }, ...shirts(3)]);
  await read([...first, ...second]);
  expect(await counts(again)).toMatchObject({ found: 3, unexpected: 0 });
});

test("only a point's own antennas count, and only reads since the task was created", async () => {
  const { org, deviceId, read, open, counts } = await newDoor();
  await org.graphql(
    'mutation ($deviceId: ID!) { setLogicalPoint(name: "Lane 2", deviceId: $deviceId, antennas: [3, 4]) { id } }',
    { deviceId },
  );
  const task = await open(shirts(5), { point: 'Lane 2' });
  const tags = itemsOf(SHIRT, 2);
  await read(tags, { antenna: 1 });
  await read(tags, { antenna: 3, at: Date.now() - 3_600_000 });
  expect((await counts(task)).found).toBe(0);
  await read(tags, { antenna: 4 });
  expect((await counts(task)).found).toBe(2);
});

test('new documents are checked against the tags that have been met', async () => {
  const { org, read, open } = await newDoor();
  const { id } = await open(shirts(2));
  await read([...itemsOf(SHIRT, 1), ...itemsOf(SOCK, 2)]);
  const { setTaskDocuments } = await org.graphql(
    'mutation ($id: ID!, $documents: [TaskDocumentInput!]!) { setTaskDocuments(id: $id, documents: $documents) { status counts { found unexpected } } }',
    { id, documents: [{ products: [{ gtin: SOCK, quantity: 2 }] }] },
  );
  expect(setTaskDocuments).toEqual({ status: 'COMPLETED', counts: { found: 2, unexpected: 1 } });
});

test('a large load that is read before its order is known is counted whole', async () => {
  const { org, read, open, counts } = await newDoor();
  const task = await open([], { autoComplete: false });
  await read(itemsOf(SHIRT, 1_200));
  expect((await counts(task)).unexpected).toBe(1_200);
  await org.graphql(
    `mutation ($id: ID!) { setTaskDocuments(id: $id, documents: [{ products: [{ gtin: "${SHIRT}", quantity: 1200 }] }]) { id } }`,
    { id: task.id },
  );
  expect(await counts(task)).toMatchObject({ found: 1_200, missing: 0, unexpected: 0 });
});

test('a key gives the same task again, and what cannot be is refused by name', async () => {
  const { org, open, change } = await newDoor();
  const task = await open(shirts(1), { key: '1042' });
  expect((await open(shirts(1), { key: '1042' })).id).toBe(task.id);
  const refusalOf = async (input) => (await org.send(CREATE_TASK, { input })).errors[0].message;
  expect(await refusalOf({ point: 'Door', key: '1042', documents: shirts(9) })).toContain(
    'has this key already, and expects other tags',
  );
  expect(await refusalOf({ point: 'Gate', key: '1042', documents: shirts(1) })).toContain('is at "Door"');
  expect(await refusalOf({ point: 'Dor', documents: shirts(1) })).toMatch(
    /no logical point or device called "Dor".*Door/,
  );
  expect(await refusalOf({ point: 'Door', documents: [] })).toContain('expects no tag');
  expect(await org.refusal('mutation ($id: ID!) { deleteTask(id: $id) }', task)).toBe('CONFLICT');
  await change('completeTask', task);
  expect((await change('cancelTask', task)).errors[0].message).toBe('This task has been completed already.');
  await org.graphql('mutation ($id: ID!) { deleteTask(id: $id) }', task);
  expect((await org.graphql('{ tasks { totalCount } }')).tasks.totalCount).toBe(0);
});

async function waitingRun(config = {}) {
  const door = await newDoor();
  const nodes = {
    make: ['task.create', { point: 'Door', products: [{ gtin: SHIRT, quantity: 2 }] }],
    wait: ['task.await', config],
  };
  const runId = await door.org.start(await door.org.push(graph(nodes, ['start > make > wait'])));
  const { output: task } = (await door.org.reaches(runId, 'WAITING', 'SUCCEEDED')).steps.make;
  return { ...door, runId, task, end: async () => (await door.org.finished(runId)).steps.wait };
}

test.for([
  ['completeTask', 'completed'],
  ['cancelTask', 'cancelled'],
])('%s sends a waiting run on by "%s", with what is missing', async ([mutation, port]) => {
  const { read, change, task, end } = await waitingRun();
  const found = itemsOf(SHIRT, 1);
  await read(found);
  await change(mutation, task);
  expect(await end()).toMatchObject({
    ports: [port],
    output: { status: port, found, missing: [{ gtin: SHIRT, quantity: 1 }], unexpected: [] },
  });
});

test.for([
  [false, 'cancelled'],
  [true, 'open'],
])('with leaveOpen %s, a wait that times out leaves its task %s', async ([leaveOpen, status]) => {
  const { end } = await waitingRun({ timeoutSeconds: 1, leaveOpen });
  expect(await end()).toMatchObject({ ports: ['timeout'], output: { status, counts: { missing: 2 } } });
});

test('cancelling a run cancels the task that it waits for', async () => {
  const { org, runId, task } = await waitingRun();
  await org.graphql('mutation ($runId: ID!) { cancelRun(id: $runId) { id } }', { runId });
  await expect.poll(async () => (await readTask(org, task)).status).toBe('CANCELLED');
});

test('a subprocess that is called anew goes on with its task, unless that has been cancelled', async () => {
  const { org, change } = await newDoor();
  const nodes = {
    make: ['task.create', { point: 'Door', products: [{ gtin: SHIRT, quantity: 2 }] }],
    stop: ['fail', { message: '{{ id }}' }],
  };
  const file = graph(nodes, ['start > make > stop']);
  await org.push(file);
  const taskOf = ({ error }) => ({ id: error.message.slice(-36) });
  const retried = async ({ id }) => org.finished(await act(org, 'retryRun', id));
  const first = await org.runOn('durable', single('subprocess', { process: file.name }));
  const second = await retried(first);
  expect(taskOf(second)).toEqual(taskOf(first));
  await change('cancelTask', taskOf(first));
  expect((await readTask(org, taskOf(await retried(second)))).status).toBe('OPEN');
});
