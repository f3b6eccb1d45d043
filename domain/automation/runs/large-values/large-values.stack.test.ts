import { createHash } from 'node:crypto';
import { and, eq, isNotNull, sql } from 'drizzle-orm';
import { describe, expect, test } from 'vitest';
import { runValues, steps } from '@/db/schema/runs';
import { REMOVALS } from '@/domain/automation/retention/removals';
import { sweepFiles } from '@/domain/resources/files/sweep';
import { gives, graph, single } from '@/testing/graph';
import { act, readRun, startBreakable } from '@/testing/managing';
import { HOSTS, startStack } from '@/testing/stack';

const { platform, newOrganization } = await startStack();
const org = await newOrganization();
const inTenant = (work) => platform.db.tenant(org.organizationId, work);

/** Each is 100 bytes as JSON. */
const itemsOf = (length) =>
  Array.from({ length }, (_, index) => createHash('sha512').update(`${index}`).digest('hex').slice(0, 97));
const COLLECT = ['variable', { name: 'all', value: '{{ flatten([variables.all ?? [], [$item]]) }}' }];

async function storedBytes(runId) {
  const rows = ['steps', 'run_values', 'run_variables'].map(
    (table) => sql`select octet_length(it::text) from ${sql.identifier(table)} it where run_id = ${runId}`,
  );
  const [{ sum }] = await inTenant((tx) =>
    tx.execute(sql`select sum(octet_length) from (${sql.join(rows, sql` union all `)}) sizes`),
  );
  return Number(sum);
}

describe.each(HOSTS)('on the %s host', (host) => {
  test('a variable that grows in a loop is stored once, and a retry goes on with it', async () => {
    await using target = await startBreakable('/ship');
    const items = itemsOf(300);
    const nodes = {
      each: ['loop', { items: '{{ $input }}' }],
      collect: COLLECT,
      ship: target.call('/ship'),
      end: gives({ all: '{{ variables.all }}' }),
    };
    const failed = await org.runOn(
      host,
      graph(nodes, ['start > each:each > collect', 'each:done > ship > end']),
      items,
    );
    expect(failed.error.node).toBe('ship');
    // In full at each pass, it would be 15,000 bytes an item.
    expect((await storedBytes(failed.id)) / items.length).toBeLessThan(2_500);

    target.broken.clear();
    const retryId = await act(org, 'retryRun', failed.id);
    await inTenant((tx) => tx.delete(runValues).where(eq(runValues.runId, failed.id)));
    expect((await org.finished(retryId)).output).toEqual({ all: items });
  });

  test('what a node sends on by a second port is stored once too', async () => {
    const input = itemsOf(2_000).map((sku) => ({ sku }));
    const lookUp = ['lookup', { reference: [], key: 'sku', into: 'product' }];
    const nodes = { first: lookUp, second: lookUp, end: ['log', { message: 'rejected' }] };
    const run = await org.runOn(host, graph(nodes, ['start > first:reject > second:reject > end']), input);
    expect(await storedBytes(run.id)).toBeLessThan(1.2 * JSON.stringify(input).length);
    const { step } = await readRun(org, run.id, 'step(node: "end") { input }');
    expect(step.input).toEqual(input);
  });

  test('a request that sends the input is stored without it, and a retry keeps it', async () => {
    await using target = await startBreakable('/ship');
    const input = { items: itemsOf(2_000) };
    const book = ['http', { method: 'POST', url: target.url, body: '{{ $input }}' }];
    const file = graph({ book, ship: target.call('/ship') }, ['start > book > ship']);
    const failed = await org.runOn(host, file, input);
    expect(await storedBytes(failed.id)).toBeLessThan(1.1 * JSON.stringify(input).length);
    const requestsOf = async (id) =>
      (await readRun(org, id, 'steps { nodes { request } }')).steps.nodes.map(({ request }) => request);
    const requests = [null, { method: 'POST', body: input }, { url: `${target.url}/ship`, body: null }];
    expect(await requestsOf(failed.id)).toMatchObject(requests);

    target.broken.clear();
    const retry = await org.finished(await act(org, 'retryRun', failed.id));
    expect(await requestsOf(retry.id)).toMatchObject(requests);
    await inTenant((tx) => REMOVALS.data(tx, [failed.id]));
    const isLeft = and(eq(steps.runId, failed.id), isNotNull(steps.request));
    expect(await inTenant((tx) => tx.$count(steps, isLeft))).toBe(0);
  });

  test('a value that passes through 20 nodes is stored once, also where fields are added', async () => {
    const input = { items: itemsOf(2_000), odd: '\u0000 \ud800 😀' };
    const chain = Array.from({ length: 20 }, (_, index) => [
      `n${index}`,
      index % 2
        ? ['log', { message: 'passed' }]
        : ['set', { include: 'all', json: { [`field${index}`]: index } }],
    ]);
    const edges = [`start > guard:try > ${chain.map(([id]) => id).join(' > ')}`];
    const run = await org.runOn(host, graph({ guard: ['try'], ...Object.fromEntries(chain) }, edges), input);
    expect(await storedBytes(run.id)).toBeLessThan(1.2 * JSON.stringify(input).length);

    expect(run.output).toMatchObject({ ...input, field0: 0, field18: 18 });
    expect(run.steps.guard.output).toEqual(run.output);
    const { step } = await readRun(org, run.id, 'step(node: "n2") { input output }');
    expect(step).toEqual({ input: { ...input, field0: 0 }, output: { ...input, field0: 0, field2: 2 } });
  });
});

test('a retry has a large variable as it was before the catch that changed it', async () => {
  await using target = await startBreakable('/ship', '/report');
  const items = itemsOf(100);
  const nodes = {
    keep: ['variable', { name: 'all', value: '{{ $input }}' }],
    guard: ['try'],
    ship: target.call('/ship'),
    spoil: ['variable', { name: 'all', value: '{{ flatten([variables.all, ["spoilt"]]) }}' }],
    report: target.call('/report'),
    end: gives({ all: '{{ variables.all }}' }),
  };
  const edges = ['start > keep > guard:try > ship', 'guard:catch > spoil > report', 'guard:done > end'];
  const failed = await org.runOn('durable', graph(nodes, edges), items);
  target.broken.clear();
  expect((await org.finished(await act(org, 'retryRun', failed.id))).output).toEqual({ all: items });
});

test('the sweep keeps a file that only a large value names, and retention removes the value', async () => {
  const run = await org.runOn('durable', single('log'), itemsOf(100));
  const { process } = await readRun(org, run.id, 'process { id }');
  const { organizationId } = org;
  const { files } = platform.servicesFor({ id: run.id, organizationId, processId: process.id, files: null });
  const { id } = await files.write({ name: 'named.txt', content: Buffer.from('x') });
  const isOwn = eq(runValues.runId, run.id);
  await inTenant((tx) =>
    tx
      .update(runValues)
      .set({ text: `"${id}"` })
      .where(isOwn),
  );
  await sweepFiles(platform);
  expect(await platform.files.read({ organizationId, id })).toBeDefined();

  await inTenant((tx) => REMOVALS.data(tx, [run.id]));
  expect(await inTenant((tx) => tx.$count(runValues, isOwn))).toBe(0);
});
