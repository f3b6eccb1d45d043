import { eq } from 'drizzle-orm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect } from '@/db/database';
import { runs } from '@/db/schema/runs';
import { subprocessCalls } from '@/db/schema/subprocesses';
import { system } from '@/db/system';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startSmtp } from '@/testing/mail/smtp';
import { act, readRun } from '@/testing/managing';
import { HOSTS, startStack } from '@/testing/stack';

const { env, platform, newOrganization } = await startStack();
const org = await newOrganization();

function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Holds a table until a query waits for it, and then has PostgreSQL end that session, as it does when it shuts down. */
async function outageAt(table) {
  const [locker, killer] = [connect(env.DATABASE_URL, 1), connect(env.DATABASE_URL, 1)];
  onTestFinished(() => Promise.all([locker.end(), killer.end()]));
  await locker.unsafe(`begin; lock table ${table}`);
  return async () => {
    const kill = `select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and wait_event = 'relation' and query ilike '%from "${table}" where%'`;
    await expect.poll(async () => (await killer.unsafe(kill)).length).toBeGreaterThan(0);
    await locker.unsafe('rollback');
  };
}

describe.each(HOSTS)('on the %s host', (host) => {
  test.for(['connections', 'files'])(
    'a mail goes once, in one attempt, though the database is lost as it reads %s',
    async (table) => {
      await using smtp = await startSmtp();
      const connection = `Mail ${crypto.randomUUID()}`;
      await smtp.connect(org, connection);
      const isLocked = Promise.withResolvers();
      await using target = await startTarget((_call, response) =>
        isLocked.promise.then(() => response.end()),
      );
      const file = graph(
        {
          write: ['table.write', { rows: [{ sku: 'A' }], name: 'stock' }],
          gate: ['http', { url: target.url }],
          mail: [
            'smtp.send',
            {
              connection,
              from: 'dock@example.com',
              to: 'a@example.com',
              subject: 'Stock',
              body: 'See',
              files: ['{{ $node.write.id }}'],
            },
          ],
        },
        ['start > write > gate > mail'],
      );
      const runId = await org.startOn(host, file);
      await expect.poll(() => target.calls.length).toBe(1);
      const strike = await outageAt(table);
      isLocked.resolve();
      await strike();
      const { error, steps } = await org.finished(runId);
      expect([error, steps.mail.attempts, smtp.sent.length]).toEqual([null, 1, 1]);
    },
  );

  test('a full file store fails a call once, and is named', async () => {
    const full = Object.assign(new Error("ENOSPC: no space left on device, open '/srv/files'"), {
      code: 'ENOSPC',
    });
    spyOn(platform.files, 'write').mockRejectedValue(full);
    spyOn(platform.log, 'error').mockReturnValue();
    await using target = await startTarget();
    const call = ['http', { method: 'POST', url: target.url, replyAs: 'file' }, { retry: {} }];
    const { error } = await org.runOn(host, graph({ call }, ['start > call']));
    expect(error).toMatchObject({
      code: 'FILE_STORE',
      message: "Millrace's file store is full. Tell whoever runs the server.",
    });
    expect(target.calls).toHaveLength(1);
  });
});

test("the text of a bug goes to the server's log, and not to the caller or the run", async () => {
  spyOn(platform.services.network, 'request').mockRejectedValue(
    new TypeError('pool at 10.1.2.3 is undefined'),
  );
  const logged = spyOn(platform.log, 'error').mockReturnValue();
  const file = graph({ call: ['http', { url: 'http://127.0.0.1/' }], answer: ['respond'] }, [
    'start > call > answer',
  ]);
  const response = await org.post(await org.push(file));
  const problem = await response.json();
  expect(problem).toMatchObject({
    code: 'UNEXPECTED',
    detail: 'The run failed at "call": Millrace met a fault of its own.',
  });
  expect(JSON.stringify(await org.run(problem.runId))).not.toContain('10.1.2.3');
  expect(logged.mock.calls[0][0]).toMatchObject({
    runId: problem.runId,
    fault: expect.stringContaining('10.1.2.3'),
  });
});

describe('a run whose version no longer compiles', () => {
  /** As after a downgrade to a release that lacks the node. */
  function removeNodeType(type) {
    const definition = NODE_DEFINITIONS.get(type);
    NODE_DEFINITIONS.delete(type);
    onTestFinished(() => void NODE_DEFINITIONS.set(type, definition));
    platform.versions.cache.clear();
  }

  async function waitingOnBrokenVersion() {
    const called = single('wait', { seconds: 3_600 });
    await org.push(called);
    const runId = await org.startOn('temporal', single('subprocess', { process: called.name }));
    const calledId = await calledBy(runId);
    await expect.poll(async () => (await org.run(runId)).status).toBe('WAITING');
    removeNodeType('subprocess');
    return { runId, calledId };
  }
  const ended = async (id) => {
    const read = () =>
      readRun(org, id, 'status finishedAt error { code node } version { number } undecidedSteps { node }');
    await expect.poll(async () => (await read()).finishedAt).not.toBeNull();
    return read();
  };

  test('can be cancelled, with its subprocess', async () => {
    const { runId, calledId } = await waitingOnBrokenVersion();
    await act(org, 'cancelRun', runId);
    expect([(await ended(runId)).status, (await ended(calledId)).status]).toEqual(['CANCELLED', 'CANCELLED']);
  });

  test('leaves its process, versions and log lines readable', async () => {
    const runId = await org.startOn('temporal', single('log', { message: 'Seen' }));
    await ended(runId);
    removeNodeType('log');
    const { run, logs } = await org.graphql(
      `query ($runId: ID!) {
        run(id: $runId) { process { webhookUrl publishedVersion { triggerType } versions { nodes { number } } } }
        logs(filter: { runId: $runId }) { nodes { nodeName } }
      }`,
      { runId },
    );
    expect(run.process).toEqual({
      webhookUrl: expect.stringContaining('/webhook'),
      publishedVersion: { triggerType: 'trigger.webhook' },
      versions: { nodes: [{ number: 1 }] },
    });
    expect(logs.nodes).toEqual([{ nodeName: 'it' }]);
  });

  test('fails when it wakes', async () => {
    const { runId, calledId } = await waitingOnBrokenVersion();
    await act(org, 'cancelRun', calledId);
    expect(await ended(runId)).toMatchObject({
      status: 'FAILED',
      error: { code: 'INVALID_PROCESS', node: 'it' },
    });
  });
});

async function calledBy(runId) {
  const read = () =>
    system(platform.db, (queries) =>
      queries
        .select({ id: runs.id })
        .from(subprocessCalls)
        .innerJoin(runs, eq(runs.id, subprocessCalls.calledRunId))
        .where(eq(subprocessCalls.runId, runId)),
    );
  await expect.poll(read).toHaveLength(1);
  return (await read())[0].id;
}

test('a subprocess is cancelled with its caller even if the worker that started it got no further', async () => {
  const called = single('wait', { seconds: 3_600 });
  await org.push(called);
  const store = platform.intake.store.bind(platform.intake);
  const stored = Promise.withResolvers();
  const revival = Promise.withResolvers();
  spyOn(platform.intake, 'store').mockImplementation(async (run, ...rest) => {
    const id = await store(run, ...rest);
    if (!run.caller) return id;
    stored.resolve(id);
    return revival.promise.then(() => id);
  });
  const runId = await org.startOn('temporal', single('subprocess', { process: called.name }));
  const calledId = await stored.promise;
  // What a worker that takes the cancelled step over does.
  const services = platform.servicesFor({ id: runId, organizationId: org.organizationId });
  await services.run.cancelSubprocesses({ node: 'it', path: [] });
  revival.resolve();
  expect((await org.finished(calledId)).status).toBe('CANCELLED');
});
