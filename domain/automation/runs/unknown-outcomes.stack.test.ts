import { eq } from 'drizzle-orm';
import { afterAll, describe, expect, inject, test } from 'vitest';
import { connect } from '@/db/database';
import { runs } from '@/db/schema/runs';
import { gives, graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startLossyRelay } from '@/testing/lossy-relay';
import { addConnection } from '@/testing/mail/oauth';
import { startSmtp } from '@/testing/mail/smtp';
import { act, actInBulk, readRun } from '@/testing/managing';
import { newPostgresDatabase } from '@/testing/sql/postgres';
import { startStack } from '@/testing/stack';
import { requirePublishedVersion } from '../processes/queries';
import { acceptRun } from './accept';
import { InlineRuns } from './inline-runs';

const { platform, newOrganization } = await startStack({ env: { MILLRACE_INLINE_MS: '600000' } });
const org = await newOrganization();

const never = () => new Promise(() => {});

/**
 * Starts a run inline on a carrier that dies: none of its commits after the first gets through. `dying` may also change
 * its services. When `isTime` holds, the run goes to Temporal, as recovery would have it once the lease has ended.
 */
async function crash(file, isTime, dying = (services) => services) {
  const version = await requirePublishedVersion(platform, org.actor, (await org.push(file)).id);
  const carrier = {
    ...platform,
    inline: new InlineRuns(),
    progress: { add: never },
    servicesFor: (run) => dying(platform.servicesFor(run)),
  };
  const trigger = { type: 'manual', input: { value: { order: 7 }, files: [] } };
  const { runId } = await acceptRun(carrier, version, trigger);
  await expect.poll(isTime).toBe(true);
  await platform.db.tenant(org.organizationId, (tx) =>
    tx.update(runs).set({ carrier: null }).where(eq(runs.id, runId)),
  );
  await platform.workflows.start({ organizationId: org.organizationId, runId });
  return runId;
}

async function retry(id, decisions?) {
  const mutation =
    'mutation ($id: ID!, $decisions: [StepDecision!]) { retryRun(id: $id, decisions: $decisions) { id } }';
  return org.finished((await org.graphql(mutation, { id, decisions })).retryRun.id);
}

describe('a mail that was in flight at a crash', () => {
  async function mailing(smtp, settings?) {
    const connection = `Mail ${crypto.randomUUID()}`;
    await smtp.connect(org, connection);
    const config = {
      connection,
      from: 'dock@example.com',
      to: 'a@example.com',
      subject: 'Shipped',
      body: 'Yes',
    };
    return ['smtp.send', config, settings];
  }
  async function cutOff(smtp, settings?) {
    const file = graph({ mail: await mailing(smtp, settings), after: gives({ got: '{{ $input }}' }) }, [
      'start > mail > after',
    ]);
    return org.finished(await crash(file, () => smtp.sent.length === 1));
  }

  test('is not sent again, by a retry setting, a plain retry or a bulk one', async () => {
    await using smtp = await startSmtp();
    const { id, error } = await cutOff(smtp, { retry: {} });
    expect(error).toMatchObject({ code: 'OUTCOME_UNKNOWN', node: 'mail' });
    expect(await readRun(org, id, 'undecidedSteps { node path }')).toEqual({
      undecidedSteps: [{ node: 'mail', path: [] }],
    });
    await expect(retry(id)).rejects.toThrow('The outcome of "mail" is unknown');
    await expect(retry(id, [{ node: 'after', happened: true }])).rejects.toThrow('"after" needs no decision');
    expect(await actInBulk(org, 'retryRuns', { ids: [id] })).toEqual({ affected: 0, skipped: 1 });
    expect(smtp.sent).toHaveLength(1);
  });

  test.for([
    [{ happened: true }, 1, { order: 7 }],
    [{ happened: true, output: { message_id: 'found' } }, 1, { message_id: 'found' }],
    [{ happened: false }, 2, { success: true }],
  ])('with the decision %j is sent %i times in all', async ([decision, count, got]) => {
    await using smtp = await startSmtp();
    const { id } = await cutOff(smtp);
    const retried = await retry(id, [{ node: 'mail', ...decision }]);
    expect(retried).toMatchObject({ status: 'SUCCEEDED', output: { got } });
    expect(smtp.sent).toHaveLength(count);
    for (const runId of [id, retried.id])
      expect(await readRun(org, runId, 'step(node: "mail") { request }')).toMatchObject({
        step: { request: { to: ['a@example.com'], subject: 'Shipped', text: 'Yes' } },
      });
  });

  test('is sent again if its settings say so', async () => {
    await using smtp = await startSmtp();
    const { status, steps } = await cutOff(smtp, { onInterruption: 'repeat' });
    expect([status, steps.mail.attempts, smtp.sent.length]).toEqual(['SUCCEEDED', 2, 2]);
  });

  test('in a loop is decided on by its pass, and the other passes follow', async () => {
    await using smtp = await startSmtp();
    const file = graph({ each: ['loop', { items: [1, 2, 3] }], mail: await mailing(smtp) }, [
      'start > each:each > mail',
    ]);
    const { id } = await org.finished(await crash(file, () => smtp.sent.length === 1));
    expect((await retry(id, [{ node: 'mail', path: [0], happened: true }])).status).toBe('SUCCEEDED');
    expect(smtp.sent).toHaveLength(3);
  });
});

test('the caller of a subprocess with an unknown outcome stops too, and calls it no second time', async () => {
  await using target = await startTarget(() => {});
  const called = graph({ book: ['http', { url: target.url }, { onInterruption: 'stop' }] }, ['start > book']);
  await org.push(called);
  const caller = graph(
    { sub: ['subprocess', { process: called.name }, { retry: { initialDelayMs: 100 } }] },
    ['start > sub'],
  );
  const id = await org.startOn('temporal', caller);
  await expect.poll(() => target.calls.length).toBe(1);
  const calledId = target.calls[0].headers['idempotency-key'].split('.')[0];
  await org.graphql('mutation ($calledId: ID!) { cancelRun(id: $calledId) { id } }', { calledId });
  await org.finished(id);

  const again = await retry(id);
  expect(again.error).toMatchObject({ code: 'OUTCOME_UNKNOWN', message: expect.stringContaining(calledId) });
  await retry(calledId, [{ node: 'book', happened: true, output: 'booked' }]);
  expect(await retry(again.id)).toMatchObject({ status: 'SUCCEEDED', output: 'booked' });
  expect(target.calls).toHaveLength(1);
});

describe('PostgreSQL is asked about an insert that was cut off', async () => {
  const { postgresUrl } = inject('servers');
  const fields = await newPostgresDatabase(postgresUrl);
  await addConnection(org, 'postgres', fields, 'ERP');
  const erp = connect(postgresUrl.replace(/postgres$/, fields.database), 1, fields.username);
  afterAll(() => erp.end());

  async function newTable() {
    const table = `t${crypto.randomUUID().slice(0, 8)}`;
    await erp.unsafe(`create table ${table} (id serial, "order" int)`);
    return { table, count: async () => (await erp.unsafe(`select from ${table}`)).length };
  }
  const writing = (node) => graph({ it: node }, ['start > it']);
  const insert = (table) => ['sql.insert', { connection: 'ERP', table }];
  const query = (text) => ['sql', { connection: 'ERP', query: text }];
  const withKeepNote = (keepNote) => (services) => ({
    ...services,
    run: { ...services.run, keepNote: (...args) => keepNote(() => services.run.keepNote(...args)) },
  });

  test.for([
    ['sql.insert', insert, { rowCount: 1 }],
    [
      'sql',
      (table) => query(`INSERT INTO ${table} ("order") VALUES ({{ order }}) RETURNING id`),
      { rows: [{ id: 1 }], rowCount: 1 },
    ],
  ])('%s that had committed gives its result', async ([_type, node, output]) => {
    const { table, count } = await newTable();
    const run = await org.finished(await crash(writing(node(table)), async () => (await count()) === 1));
    expect([run.output, run.steps.it.attempts, await count()]).toEqual([output, 1, 1]);
  });

  test('one that was noted and never committed is made again', async () => {
    const { table, count } = await newTable();
    let isNoted = false;
    const dying = withKeepNote(async (keep) => {
      await keep();
      isNoted = true;
      throw new Error('The carrier is dead, and its transaction with it.');
    });
    const run = await org.finished(await crash(writing(insert(table)), () => isNoted, dying));
    expect([run.status, run.steps.it.attempts, await count()]).toEqual(['SUCCEEDED', 2, 1]);
  });

  test('a carrier that was only thought dead can no longer commit', async () => {
    const { table, count } = await newTable();
    const revival = Promise.withResolvers();
    let isStalled = false;
    const dying = withKeepNote((keep) => {
      isStalled = true;
      return revival.promise.then(keep);
    });
    const run = await org.finished(await crash(writing(insert(table)), () => isStalled, dying));
    revival.resolve();
    // It gets the lock once the first transaction has ended.
    await erp.begin((tx) => tx.unsafe(`lock table ${table}`));
    expect([run.status, await count()]).toEqual(['SUCCEEDED', 1]);
  });

  test.for([
    ['answer', 'temporal', 'SUCCEEDED', 1],
    ['silence', 'temporal', 'SUCCEEDED', 1],
    ['request', 'temporal', 'SUCCEEDED', 2],
    // It keeps no note of its transaction.
    ['answer', 'express', 'FAILED', 1],
  ])(
    'a COMMIT with a lost %s, on %s, has %s at attempt %i, with one row',
    async ([loses, host, ...ending]) => {
      const { table, count } = await newTable();
      const port = await startLossyRelay(fields.port, /COMMIT\0/, loses);
      await addConnection(org, 'postgres', { ...fields, port }, table);
      const settings = { retry: {}, retryOnTimeout: true, timeoutSeconds: 5 };
      const run = await org.runOn(host, writing(['sql.insert', { connection: table, table }, settings]), {
        order: 7,
      });
      expect([run.status, run.steps.it.attempts, await count()]).toEqual([...ending, 1]);
    },
  );

  test.for([
    ['its COMMIT', /COMMIT\0/, 'SUCCEEDED', 1],
    ['its rows', /INSERT INTO/, 'CANCELLED', 0],
  ])('one that is cancelled after sending %s needs no decision', async ([_what, at, status, rows]) => {
    const { table, count } = await newTable();
    const struck = Promise.withResolvers();
    const port = await startLossyRelay(fields.port, at, 'silence', { onStrike: struck.resolve });
    await addConnection(org, 'postgres', { ...fields, port }, table);
    const id = await org.start(await org.push(writing(['sql.insert', { connection: table, table }])), {
      order: 7,
    });
    await struck.promise;
    await expect.poll(count).toBe(rows);
    await act(org, 'cancelRun', id);
    const run = await org.finished(id);
    expect(run).toMatchObject({ status: 'CANCELLED', steps: { it: { status, error: null } } });
    expect([(await retry(id)).status, await count()]).toEqual(['SUCCEEDED', 1]);
  });

  test('one that is cancelled while all clients are stuck needs no decision', async () => {
    const { table } = await newTable();
    await addConnection(org, 'postgres', fields, table);
    const sleep = ['sql', { connection: table, query: 'SELECT pg_sleep(600)' }, { timeoutSeconds: 600 }];
    const sleeping = await org.push(writing(sleep));
    const stuck = await Promise.all(Array.from({ length: 8 }, () => org.start(sleeping)));
    const sleepers =
      "select from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'";
    await expect.poll(() => erp.unsafe(sleepers)).toHaveLength(8);

    const id = await org.start(await org.push(writing(['sql.insert', { connection: table, table }])), {
      order: 7,
    });
    await expect.poll(async () => (await org.run(id)).steps.it?.status).toBe('RUNNING');
    await act(org, 'cancelRun', id);
    expect((await org.finished(id)).steps.it).toMatchObject({ status: 'CANCELLED', error: null });
    await Promise.all(stuck.map((each) => act(org, 'cancelRun', each)));
  });

  test('a block, which may commit by itself, is left to a person', async () => {
    const { table, count } = await newTable();
    const block = query(`DO $$ BEGIN INSERT INTO ${table} DEFAULT VALUES; END $$`);
    const run = await org.finished(await crash(writing(block), async () => (await count()) === 1));
    expect([run.error.code, await count()]).toEqual(['OUTCOME_UNKNOWN', 1]);
  });
});
