import { sql } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { expect, test } from 'vitest';
import { system } from '@/db/system';
import { graph, single } from '@/testing/graph';
import { act, startBreakable } from '@/testing/managing';
import { UPDATE_MEMBER } from '@/testing/people';
import { HOSTS, startStack } from '@/testing/stack';
import { LINES_READ_FOR_A_PAGE } from './search';
import { LINES_PER_BATCH } from './tail';

const stack = await startStack();
const { db } = stack.platform;

const LOGS = `query ($filter: LogFilter, $first: Int, $after: String) {
  logs(filter: $filter, first: $first, after: $after) {
    nodes { at level message processName runId node nodeName path }
    pageInfo { hasNextPage endCursor } searchedBackTo totalCount
  }
}`;
const TAIL =
  'subscription ($filter: LogFilter) { logsWritten(filter: $filter) { skipped entries { message } } }';

const search = async (client, filter = {}, page = {}) =>
  (await client.graphql(LOGS, { filter, ...page })).logs;
const messagesOf = (entries) => entries.map(({ message }) => message);
const messages = async (client, filter) => messagesOf((await search(client, filter)).nodes);
const saying = (level = 'info') => single('log', { message: '{{ text }}', level });
const say = async (org, process, text) => org.finished(await org.start(process, { text }));
const download = ({ credentials }, query = '') =>
  fetch(`${stack.url}/api/v1/logs.csv?${query}`, { headers: credentials });

function copyLine(tx, runId, count, message) {
  return tx.execute(sql`
    insert into log_lines (organization_id, process_id, version_id, run_id, node, path, at, level, message)
    select organization_id, process_id, version_id, run_id, node, path, at + n * interval '1 ms', level, ${message}::text || n
    from (select * from log_lines where run_id = ${runId} limit 1) line, generate_series(1, ${count}::int) n`);
}

test.each(HOSTS)("%s: lines and a step's error are found once each, newest first", async (host) => {
  const org = await stack.newOrganization();
  const nodes = {
    each: ['loop', { items: '{{ docks }}' }],
    note: ['log', { message: 'At dock {{ $input.item }}' }],
    attempt: ['try'],
    refuse: ['fail', { message: 'The door is shut.', code: 'SHUT' }],
  };
  const file = graph(nodes, ['start > each:each > note', 'each:done > attempt:try > refuse']);
  file.nodes.find(({ id }) => id === 'refuse').label = 'Turn away';
  const run = await org.runOn(host, file, { docks: [4, 7] });
  expect((await search(org)).nodes).toMatchObject([
    { level: 'ERROR', message: 'SHUT: The door is shut.', nodeName: 'Turn away', runId: run.id },
    { level: 'INFO', message: 'At dock 7', nodeName: 'note', path: [1], processName: file.name },
    { level: 'INFO', message: 'At dock 4', path: [0] },
  ]);
});

test("each attempt's warning is there once, and a retry does not repeat the lines that it takes over", async () => {
  const org = await stack.newOrganization();
  await using target = await startBreakable('/ship');
  const nodes = {
    note: ['log', { message: 'Packing' }],
    ship: target.call('/ship', { retry: { maxAttempts: 3, initialDelayMs: 100 } }),
  };
  const run = await org.runOn('durable', graph(nodes, ['start > note > ship']));
  const levels = async (runId) => (await search(org, { runId })).nodes.map(({ level }) => level);
  expect(await levels(run.id)).toEqual(['ERROR', 'WARN', 'WARN', 'INFO']);
  const retry = await org.finished(await act(org, 'retryRun', run.id));
  expect(await levels(retry.id)).toEqual(['ERROR', 'WARN', 'WARN']);

  // An upgrade makes the same lines of the steps that were stored before it.
  const statements = readMigrationFiles({ migrationsFolder: 'db/migrations' }).flatMap((file) => file.sql);
  const { nodes: written } = await search(org);
  await db.tenant(org.organizationId, async (tx) => {
    await tx.execute(sql`delete from log_lines`);
    await tx.execute(sql.raw(statements.find((text) => text.includes('INSERT INTO "log_lines"'))));
  });
  expect(new Set((await search(org)).nodes)).toEqual(new Set(written));
});

test('lines are filtered by level, process, time and text', async () => {
  const org = await stack.newOrganization();
  const processes = {};
  for (const level of ['trace', 'debug', 'info', 'warn', 'error', 'critical']) {
    processes[level] = await org.push(saying(level));
    await say(org, processes[level], level === 'info' ? 'Größe 100%' : level);
  }
  const { nodes } = await search(org);
  expect(nodes.map(({ level }) => level)).toEqual(['CRITICAL', 'ERROR', 'WARN', 'INFO', 'DEBUG', 'TRACE']);
  expect(await messages(org, { level: 'WARN' })).toEqual(['critical', 'error', 'warn']);
  expect(await messages(org, { processId: processes.debug.id })).toEqual(['debug']);
  expect(await messages(org, { since: nodes[2].at, until: nodes[0].at })).toEqual(['error', 'warn']);
  for (const text of ['GRÖ', '%']) expect(await messages(org, { text })).toEqual(['Größe 100%']);
  for (const filter of [{ text: '_' }, { processId: '' }, { runId: 'nonsense' }])
    expect(await messages(org, filter)).toEqual([]);

  const first = await search(org, {}, { first: 4 });
  expect(first.totalCount).toBe(6);
  expect(messagesOf((await search(org, {}, { after: first.pageInfo.endCursor })).nodes)).toEqual([
    'debug',
    'trace',
  ]);
  expect(await org.refusal(LOGS, { after: 'nonsense' })).toBe('BAD_INPUT');
  expect(await org.refusal(LOGS, { filter: { text: '\0' } })).toBe('BAD_INPUT');
});

test("text that PostgreSQL's JSON refuses does not fail the run, and stays whole in its step", async () => {
  const org = await stack.newOrganization();
  const text = 'a\0b\ud800c \\u0000 \\\0 😀 "d"\n';
  const nodes = {
    note: ['log', { message: '{{ text }}' }],
    refuse: ['fail', { message: '{{ text }}', code: 'X' }],
  };
  const run = await org.runOn('durable', graph(nodes, ['start > note > refuse']), { text });
  const readable = 'a\ufffdb\ufffdc \\u0000 \\\ufffd 😀 "d"\n';
  expect(run.steps.note.logs[0].message).toBe(text);
  expect(await messages(org)).toEqual([`X: ${readable}`, readable]);
});

test('a text far back is found by the next page, and by the export', async () => {
  const org = await stack.newOrganization();
  const run = await say(org, await org.push(saying()), 'needle');
  await system(db, (queries) => copyLine(queries, run.id, LINES_READ_FOR_A_PAGE, 'hay '));

  const first = await search(org, { text: 'needle' });
  expect(first).toMatchObject({
    nodes: [],
    pageInfo: { hasNextPage: true },
    searchedBackTo: expect.any(String),
  });
  expect(await search(org, { text: 'needle' }, { after: first.pageInfo.endCursor })).toMatchObject({
    nodes: [{ message: 'needle' }],
    pageInfo: { hasNextPage: false },
    searchedBackTo: null,
  });
  expect(await (await download(org, 'text=needle')).text()).toContain('"needle"');
});

test('the export is filtered, and a spreadsheet runs none of it', async () => {
  const org = await stack.newOrganization();
  await say(org, await org.push(saying()), 'left out');
  const run = await say(org, await org.push({ ...saying('warn'), name: '@Dock' }), '=1+1 "x"');
  const [{ at }] = (await search(org)).nodes;
  expect((await (await download(org, 'level=WARN')).text()).split('\r\n')).toEqual([
    '"at","level","process","runId","node","path","message"',
    `"${at}","warn","'@Dock","${run.id}","it","","'=1+1 ""x"""`,
    '',
  ]);
  expect((await download(org, 'level=loud')).status).toBe(400);
});

test('the tail gives each new line once, also one that is committed after a later one, and says when it skips', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(saying());
  const run = await say(org, process, 'dock before');
  const tail = org.subscribe(TAIL, { filter: { text: 'dock' } });
  const next = async () => (await tail.next()).value.data.logsWritten;
  expect(await next()).toEqual({ entries: [], skipped: false });

  await db.tenant(org.organizationId, async (tx) => {
    await copyLine(tx, run.id, 1, 'dock slow ');
    await say(org, process, 'another matter');
    await say(org, process, 'dock quick');
    expect(messagesOf((await next()).entries)).toEqual(['dock quick']);
  });
  expect(messagesOf((await next()).entries)).toEqual(['dock slow 1']);

  await system(db, (queries) => copyLine(queries, run.id, LINES_PER_BATCH + 5, 'dock '));
  const flood = await next();
  expect([flood.skipped, flood.entries.length, flood.entries[0].message]).toEqual([
    true,
    LINES_PER_BATCH,
    'dock 6',
  ]);
  await say(org, process, 'dock after');
  expect(await next()).toEqual({ entries: [{ message: 'dock after' }], skipped: false });
  await tail.return();
});

test('lines are only for their organization, and for those who may read both analytics and runs', async () => {
  const org = await stack.newOrganization();
  const process = await org.push(saying());
  await say(org, process, 'private');
  expect(await messages(await stack.newOrganization(), { processId: process.id })).toEqual([]);
  for (const tag of ['analytics:read', 'process:write']) {
    const member = await org.newMember({ tags: [tag] });
    expect(await member.refusal(LOGS)).toBe('FORBIDDEN');
    expect((await download(member)).status).toBe(403);
    expect(JSON.stringify(await member.subscribe(TAIL).next())).toContain('FORBIDDEN');
  }

  const member = await org.newMember({ tags: ['analytics:read', 'process:read'] });
  expect(await messages(member)).toEqual(['private']);
  const tail = member.subscribe(TAIL);
  await tail.next();
  await org.graphql(UPDATE_MEMBER, { id: member.id, input: { tags: ['analytics:read'] } });
  await say(org, process, 'too late');
  expect((await tail.next()).value).toMatchObject({
    data: null,
    errors: [{ extensions: { code: 'FORBIDDEN' } }],
  });
  await tail.return();
});
