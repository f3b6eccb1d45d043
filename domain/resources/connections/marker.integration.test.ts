import { Client, Connection } from '@temporalio/client';
import proto from '@temporalio/proto';
import { sql } from 'drizzle-orm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { system } from '@/db/system';
import { CONNECTION_FIELDS, connectTo } from '@/testing/connections';
import { graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { HOSTS, startStack } from '@/testing/stack';
import { workflowIdOf } from '@/workflows/client';

// Not a stack file, as it needs a process of its own: Temporal logs through the first worker of a process.
const stack = await startStack();
const org = await stack.newOrganization();

// Its letters look the same in every escaped form, so searching for them finds those forms too.
const MARKER = 'MARKERqzjx/"+&<WVKYmarker7&end';
const TRACES = [
  'MARKERqz',
  'WVKYmarker',
  ...['', 'me:', 'Bearer '].map((before) => btoa(before + MARKER).slice(12, 24)),
];
const tracesIn = (text) => TRACES.filter((trace) => text.includes(trace));

const TYPES = {
  'http.bearer': { token: MARKER },
  'http.header': { header: 'X-Key', value: MARKER },
  'http.query': { parameter: 'key', value: MARKER },
  'http.basic': { username: 'me', password: MARKER },
};
const STEP = 'node input output details error { message } logs { message }';

function echo({ url, headers }, response) {
  const said = {
    url,
    headers,
    [MARKER]: btoa(MARKER),
    nested: JSON.stringify({ url: encodeURIComponent(MARKER) }),
  };
  if (url.startsWith('/echo') || url.startsWith('/me')) {
    response.setHeader('x-echo', headers.authorization ?? headers['x-key'] ?? url);
    return sendJson(response, {
      url,
      headers,
      nested: JSON.stringify({ url: encodeURIComponent(url), headers }),
    });
  }
  response.setHeader('x-echo', MARKER);
  if (url.startsWith('/cut'))
    return response.writeHead(400, MARKER).end(`${'.'.repeat(190)}${MARKER}`.padEnd(1988, '.') + MARKER);
  if (url.startsWith('/broken'))
    return response.writeHead(200, { 'content-type': 'application/json' }).end(MARKER);
  if (url.startsWith('/lost'))
    return response.writeHead(302, { location: `ftp://${'x'.repeat(40)}/${MARKER}` }).end();
  sendJson(response, said, 503);
}

function failing(target, connection) {
  const calls = (path, settings) => ['http', { url: target.url + path, connection }, settings];
  const nodes = {
    echoed: calls('/echo'),
    logged: ['log', { message: '{{ $input }}' }],
    cut: calls('/cut', { onError: 'port' }),
    broken: calls('/broken', { onError: 'continue' }),
    lost: calls('/lost', { onError: 'continue' }),
    failed: calls('/fail', { retry: { maxAttempts: 2, initialDelayMs: 100 } }),
  };
  return graph(nodes, ['start > echoed > logged > cut:error > broken > lost > failed']);
}

async function everyRow() {
  const query = (text) => system(stack.platform.db, (queries) => queries.execute(sql.raw(text)));
  const tables = await query(`select tablename from pg_tables where schemaname = 'public'`);
  return JSON.stringify(
    await Promise.all(tables.map(({ tablename }) => query(`select t::text from "${tablename}" t`))),
  );
}

async function historiesOf(runs) {
  const connection = await Connection.connect({ address: stack.env.TEMPORAL_ADDRESS });
  onTestFinished(() => connection.close());
  const { workflow } = new Client({ connection });
  const histories = await Promise.all(
    runs.map(({ id }) => workflow.getHandle(workflowIdOf(id)).fetchHistory()),
  );
  return Buffer.concat(
    histories.map((history) => proto.temporal.api.history.v1.History.encode(history).finish()),
  ).toString('latin1');
}

test('a marker secret in failing runs is in no step, log, error, API reply, table or Temporal history', async () => {
  const written = vi.spyOn(process.stderr, 'write');
  stack.platform.log.level = 'trace';
  stack.platform.log.trace('The log is being read.');
  await using target = await startTarget(echo);
  const [replies, runs] = [[], []];

  async function use([type, fields]) {
    const connection = await connectTo(org, target, type, fields);
    const file = failing(target, connection.name);
    for (const host of HOSTS) {
      const run = await org.runOn(host, file);
      expect(run.error).toMatchObject({ node: 'failed', code: 'HTTP_503' });
      expect(run.steps.failed.attempts).toBe(2);
      expect(run.steps.echoed.output.headers['x-echo']).toContain('[secret]');
      runs.push(run);
      replies.push(
        await org.graphql(`query ($id: ID!) { run(id: $id) { steps { nodes { ${STEP} } } } }`, run),
      );
    }
    const tried = await org.graphql(
      `mutation ($file: JSON) { testProcess(file: $file, mode: LIVE) { error { code } steps { ${STEP} } } }`,
      { file },
    );
    expect(tried.testProcess.error.code).toBe('HTTP_503');
    const edit = { id: connection.id, fields: { testUrl: `${target.url}/cut` } };
    replies.push(
      tried,
      await org.send(
        'mutation ($id: ID!, $fields: JSON) { updateConnection(id: $id, input: { fields: $fields }) { id } }',
        edit,
      ),
      await org.graphql(
        'mutation ($id: ID!, $fields: JSON) { updateConnection(id: $id, input: { fields: $fields, skipTest: true }) { id } testConnection(id: $id) { message } }',
        edit,
      ),
      await org.graphql(`{ connections { nodes { ${CONNECTION_FIELDS} } } }`),
    );
  }
  await Promise.all(Object.entries(TYPES).map(use));

  const places = {
    replies: JSON.stringify([replies, runs]),
    tables: await everyRow(),
    log: written.mock.calls.map(([line]) => line).join(''),
    history: await historiesOf(runs.filter(({ mode }) => mode === 'DURABLE')),
  };
  expect(tracesIn(JSON.stringify(target.calls)).length).toBeGreaterThanOrEqual(3);
  expect(places).toEqual({
    replies: expect.stringContaining('[secret]'),
    tables: expect.stringContaining('[secret]'),
    log: expect.stringContaining('The log is being read.'),
    history: expect.stringContaining('echoed'),
  });
  for (const [place, text] of Object.entries(places)) expect(tracesIn(text), place).toEqual([]);
});
