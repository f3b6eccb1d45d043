import { sql } from 'drizzle-orm';
import { expect, test, vi } from 'vitest';
import { system } from '@/db/system';
import { countRuns } from '@/domain/automation/workers/statistics';
import { sweepFiles } from '@/domain/resources/files/sweep';
import { graph, single } from '@/testing/graph';
import { act, actInBulk, readRun } from '@/testing/managing';
import { HOSTS, startStack } from '@/testing/stack';
import { createTask } from '@/testing/tasks';
import { requirePublishedVersion } from '../processes/queries';
import { acceptRun } from '../runs/accept';
import { reportFailures } from '../workers/failures';
import { applyRetention } from '../workers/retention';
import { DAY_MS } from './rules';
import { RUNS_PER_BATCH } from './run-batches';

const stack = await startStack({ worker: false });
const { platform } = stack;
const stopWorker = stack.startWorker();

const SET = 'mutation ($input: RetentionInput!) { setRetention(input: $input) { runDays dataDays } }';
const SET_OWN =
  'mutation ($id: ID!, $input: ProcessRetentionInput!) { setProcessRetention(id: $id, input: $input) { retention { runDays fileDays } } }';
const CLEAR = 'mutation ($id: ID!) { clearProcessRetention(id: $id) { retention { runDays } } }';
const SECRET = 'private-matter';

const query = (text) => system(platform.db, (queries) => queries.execute(text));
const applyAt = (ms) => applyRetention(platform, new AbortController().signal, new Date(Date.now() + ms));

/** Does what the worker will have done by then. The second look finds what the worker itself had locked at the first. */
async function afterDays(days) {
  await Promise.all([reportFailures(platform), countRuns(platform), sweepFiles(platform)]);
  // Those pass over a run that the worker has in hand, and retention leaves it until that is done.
  const unsettled = sql`select id from runs where finished_at is not null and (not counted or failure_unreported)`;
  await expect.poll(async () => (await query(unsettled)).length).toBe(0);
  for (const laterMs of [0, 120_000]) await applyAt(days * DAY_MS + laterMs);
}

async function organizationWith(input) {
  const org = await stack.newOrganization();
  await org.graphql(SET, { input });
  return org;
}

/** The tables in which the organization has a row that holds this text. */
async function tablesWith({ organizationId }, text) {
  const tables = await query(
    sql`select table_name as name from information_schema.columns where table_schema = 'public' and column_name = 'organization_id'`,
  );
  const searches = tables.map(
    ({ name }) =>
      sql`select ${name}::text as name from ${sql.identifier(name)} it where organization_id = ${organizationId} and strpos(it::text, ${text}) > 0`,
  );
  return (await query(sql.join(searches, sql` union `))).map(({ name }) => name).sort();
}

async function post(org, process, body, headers) {
  return org.finished((await org.post(process, body, headers)).headers.get('x-run-id'));
}

function withFile(fields = {}) {
  const body = new FormData();
  body.set('file', new File(['sku\nA'], 'stock.csv'));
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  return body;
}

const fileNames = async (org) =>
  (await org.graphql('{ files { nodes { name } } }')).files.nodes.map(({ name }) => name);
const failing = () => single('fail', { message: 'The door is shut.' });
const failingIfAsked = () =>
  graph({ check: ['if', { when: 'fails == "yes"' }], stop: ['fail', { message: 'Shut.' }] }, [
    'start > check:true > stop',
  ]);

test('without a policy nothing goes, whatever another organization has set', async () => {
  await organizationWith({ runDays: 1 });
  const org = await stack.newOrganization();
  const run = await post(org, await org.push(single('log')), withFile());
  await afterDays(4_000);
  expect(await org.run(run.id)).toEqual(run);
  expect(await fileNames(org)).toEqual(['stock.csv']);
});

test('an old run goes with all that it had, and its statistics stay', async () => {
  const org = await organizationWith({ runDays: 30 });
  const nodes = { keep: ['variable', { name: 'note', value: '{{ $input }}' }], note: ['log'] };
  const run = await post(
    org,
    await org.push(graph(nodes, ['start > keep > note'], { mode: 'durable' })),
    withFile(),
  );
  const [{ id }] = (await readRun(org, run.id, 'files { id }')).files;
  await afterDays(29);
  expect(await tablesWith(org, run.id)).toEqual(
    expect.arrayContaining(['files', 'log_lines', 'runs', 'steps']),
  );

  await afterDays(31);
  expect(await tablesWith(org, run.id)).toEqual(['retention_cursors']);
  expect(await platform.files.read({ organizationId: org.organizationId, id })).toBeFalsy();
  const sums = await query(
    sql`select distinct succeeded::int from run_statistics where organization_id = ${org.organizationId}`,
  );
  expect([...sums]).toEqual([{ succeeded: 1 }]);
});

test.each(HOSTS)("%s: a run's data goes from every table and cache, and its story stays", async (host) => {
  const org = await organizationWith({ dataDays: 2 });
  const nodes = {
    keep: ['variable', { name: 'note', value: '{{ $input }}' }],
    check: ['if', { when: 'note != "x"' }],
    each: ['loop', { items: '{{ [$input] }}' }],
    note: ['log'],
    stop: ['fail', { message: 'The door is shut.' }],
  };
  const file = graph(nodes, ['start > keep > check:true > each:each > note', 'each:done > stop']);
  const run = await org.runOn(host, file, { note: `${SECRET}\0` });
  expect(await tablesWith(org, SECRET)).toEqual(expect.arrayContaining(['log_lines', 'runs', 'steps']));

  await afterDays(3);
  expect(await tablesWith(org, SECRET)).toEqual([]);
  const fields =
    'status error { message } dataRemovedAt filesRemovedAt input steps { nodes { node status input output details } }';
  const bare = await readRun(org, run.id, fields);
  expect(JSON.stringify(bare)).not.toContain(SECRET);
  expect(bare).toMatchObject({
    error: { message: 'The door is shut.' },
    dataRemovedAt: expect.any(String),
    filesRemovedAt: null,
  });
  expect(bare.steps.nodes.map(({ status }) => status)).toEqual(
    Object.values(run.steps).map(({ status }) => status),
  );

  await expect(act(org, 'retryRun', run.id)).rejects.toThrow(
    'This run cannot be retried, as retention has removed its data.',
  );
  await expect(act(org, 'rerunRun', run.id)).rejects.toThrow(
    'This run cannot be run again, as retention has removed its data.',
  );
  expect(await actInBulk(org, 'retryRuns', {})).toEqual({ affected: 0, skipped: 1 });
  expect((await org.graphql('{ bulkPreview(filter: {}) { retry rerun } }')).bulkPreview).toEqual({
    retry: 0,
    rerun: 0,
  });
});

test("a process keeps only its failed runs' data, which can still be retried", async () => {
  const org = await stack.newOrganization();
  const [process, other] = [await org.push(failingIfAsked()), await org.push(failingIfAsked())];
  await org.graphql(SET_OWN, { id: process.id, input: { keepOnlyFailedData: true } });
  const good = await post(org, process, withFile({ note: SECRET }));
  const bad = await post(org, process, withFile({ fails: 'yes' }));
  const unaffected = await post(org, other, { note: 'kept' });
  await afterDays(0);
  expect(await org.run(good.id)).toEqual(good);

  await afterDays(0.01);
  expect(await tablesWith(org, SECRET)).toEqual([]);
  expect(await readRun(org, good.id, 'status files { id }')).toEqual({ status: 'SUCCEEDED', files: [] });
  expect(await fileNames(org)).toEqual(['stock.csv']);
  expect([await org.run(bad.id), await org.run(unaffected.id)]).toEqual([bad, unaffected]);
  expect((await org.finished(await act(org, 'retryRun', bad.id))).input).toEqual(bad.input);
});

test("a run's files go before it, also those that it shares with a subprocess, and uploads stay", async () => {
  const org = await organizationWith({ fileDays: 2 });
  await fetch(`${stack.url}/api/v1/storage?name=upload.txt`, {
    method: 'POST',
    headers: org.credentials,
    body: 'a',
  });
  const child = await org.push(
    graph({ read: ['table.read', {}], write: ['table.write', { name: 'copy' }] }, ['start > read > write']),
  );
  const run = await post(
    org,
    await org.push(single('subprocess', { process: child.id })),
    withFile({ note: 'kept' }),
  );
  await afterDays(1);
  expect(await fileNames(org)).toEqual(['copy.csv', 'stock.csv', 'upload.txt']);

  await afterDays(3);
  expect(await fileNames(org)).toEqual(['upload.txt']);
  expect((await org.run(run.id)).input).toEqual(run.input);
  await expect(act(org, 'rerunRun', run.id)).rejects.toThrow('retention has removed its files');
});

test('an unfinished run and the subprocess that it has called stay until it ends, and hold up no later run', async () => {
  const org = await organizationWith({ runDays: 2, dataDays: 1, fileDays: 1, keepOnlyFailedData: true });
  const child = await org.push(single('log'));
  const nodes = { call: ['subprocess', { process: child.id }], ask: ['approval', { message: 'Ship it?' }] };
  const parent = await org.push(graph(nodes, ['start > call > ask']));
  const id = (await org.post(parent, withFile({ note: SECRET }))).headers.get('x-run-id');
  await expect.poll(async () => (await org.run(id)).steps.ask?.status, { timeout: 60_000 }).toBe('WAITING');
  const waiting = await org.reaches(id, 'WAITING');
  const [called] = (await org.graphql(`{ runs(processId: "${child.id}") { nodes { id input } } }`)).runs
    .nodes;
  const later = await post(org, child, {});

  await afterDays(10);
  expect(await org.run(later.id)).toBeNull();
  expect(await org.run(id)).toEqual(waiting);
  expect(await readRun(org, called.id, 'id input')).toEqual(called);
  expect(await fileNames(org)).toEqual(['stock.csv']);

  await act(org, 'cancelRun', id);
  await org.finished(id);
  await afterDays(20);
  expect([await org.countRuns(), await fileNames(org)]).toEqual([0, []]);
});

test('a run with a key stops a repeat for a week, though its data has gone', async () => {
  const org = await organizationWith({ runDays: 1 });
  const process = await org.push(single('respond', { status: 201, body: '{{ $input }}' }));
  const send = () => org.post(process, { note: SECRET }, { 'idempotency-key': 'order 7' });
  const id = (await send()).headers.get('x-run-id');
  await afterDays(6);
  expect(await tablesWith(org, SECRET)).toEqual([]);
  const { status, headers } = await send();
  expect([status, headers.get('x-run-id'), headers.get('x-data-removed')]).toEqual([201, id, 'true']);
  await afterDays(8);
  expect(await org.countRuns()).toBe(0);
});

test('a retry stays as long as the run that it retries, which could else be retried twice', async () => {
  const org = await organizationWith({ runDays: 1 });
  const first = await post(org, await org.push(failing()), {}, { 'idempotency-key': 'order 7' });
  const retry = await org.finished(await act(org, 'retryRun', first.id));
  await afterDays(2);
  expect(await readRun(org, first.id, 'retry { id }')).toEqual({ retry: { id: retry.id } });
  await afterDays(8);
  expect(await org.countRuns()).toBe(0);
});

test("a process's own policy replaces the organization's, and each change is audited", async () => {
  const org = await organizationWith({ runDays: 10, fileDays: 5 });
  const process = await org.push({ ...single('log'), name: 'Archive' });
  const { id } = process;
  expect(await org.graphql(SET_OWN, { id, input: { runDays: null } })).toEqual({
    setProcessRetention: { retention: { runDays: null, fileDays: 5 } },
  });
  expect((await org.graphql('{ retention { exceptions { id } } }')).retention.exceptions).toEqual([{ id }]);
  await post(org, process, {});
  await afterDays(11);
  expect(await org.countRuns()).toBe(1);
  await org.graphql(CLEAR, { id });
  await afterDays(11);
  expect(await org.countRuns()).toBe(0);

  const { auditEvents } = await org.graphql(
    '{ auditEvents(filter: { action: "retention" }) { nodes { action subject details } } }',
  );
  expect(auditEvents.nodes).toEqual([
    {
      action: 'retention.cleared',
      subject: 'Archive',
      details: { processId: id, runDays: { from: null, to: 10 } },
    },
    {
      action: 'retention.changed',
      subject: 'Archive',
      details: { processId: id, runDays: { from: 10, to: null } },
    },
    {
      action: 'retention.changed',
      subject: null,
      details: { runDays: { from: null, to: 10 }, fileDays: { from: null, to: 5 } },
    },
  ]);
  for (const input of [{ runDays: 0 }, { dataDays: -1 }, { taskDays: 3_651 }, { keepOnlyFailedData: null }])
    expect(await org.refusal(SET, { input })).toBe('BAD_INPUT');
});

test('what belongs to no process goes by its own limit', async () => {
  const org = await organizationWith({
    deviceEventDays: 1,
    itemHistoryDays: 2,
    taskDays: 3,
    modelCallDays: 4,
  });
  const own = org.organizationId;
  await org.graphql('mutation { addSimulatedReader { id } }');
  const newTask = (name) =>
    createTask(org, { name, point: 'Simulated reader', documents: [{ epcs: ['3000'] }] });
  await act(org, 'cancelTask', (await newTask(SECRET)).id);
  await newTask('still-open');
  await query(
    sql`insert into dead_letters (organization_id, reason, body, at) values (${own}, ${SECRET}, '""', now())`,
  );
  await query(sql`
    insert into model_calls (id, organization_id, connection, provider, model, prompt_tokens, completion_tokens)
    values (gen_random_uuid(), ${own}, ${SECRET}, 'openai', 'small', 1, 1)`);
  await query(sql`
    insert into item_transitions (organization_id, epc, sequence, kind, from_zone, to_zone, to_facility, observation_time, job_id, device_id, owes_runs)
    select ${own}::uuid, epc, 1, 'zone', 'A', 'B', 'Depot', now(), gen_random_uuid(), gen_random_uuid(), epc = 'owes-runs' from unnest(array[${SECRET}, 'owes-runs']) epc`);

  const inTurn = ['dead_letters', 'item_transitions', 'tasks', 'model_calls'];
  for (let gone = 0; gone <= inTurn.length; gone += 1) {
    await afterDays(gone + 0.5);
    expect(await tablesWith(org, SECRET)).toEqual(['audit_events', ...inTurn.slice(gone)].sort());
  }
  expect(await tablesWith(org, 'still-open')).toContain('tasks');
  expect(await tablesWith(org, 'owes-runs')).toEqual(['item_transitions']);
});

test('a run waits for the statistics and for its failure to be reported, and two workers clear a backlog', async () => {
  await stopWorker();
  const org = await organizationWith({ runDays: 2, dataDays: 1 });
  const [good, bad] = [await org.push(single('log')), await org.push(failing())];
  const version = await requirePublishedVersion(platform, org.actor, good.id);
  const trigger = { type: 'manual', input: { value: {}, files: [] } };
  await Promise.all(
    Array.from({ length: 2 * RUNS_PER_BATCH + 1 }, () => acceptRun(platform, version, trigger)),
  );
  await post(org, bad, {});

  await applyAt(3 * DAY_MS);
  expect(await org.countRuns()).toBe(2 * RUNS_PER_BATCH + 2);
  await countRuns(platform);
  const warn = vi.spyOn(platform.log, 'warn');
  await Promise.all([applyAt(4 * DAY_MS), applyAt(4 * DAY_MS)]);
  await expect.poll(() => applyAt(4 * DAY_MS).then(() => org.countRuns()), { timeout: 120_000 }).toBe(1);
  expect(warn).not.toHaveBeenCalled();
  await afterDays(5);
  expect(await org.countRuns()).toBe(0);
});
