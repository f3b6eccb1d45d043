import { afterAll, describe, expect, test } from 'vitest';
import { gives, graph, single } from '@/testing/graph';
import {
  callsTools,
  cutOff,
  MODEL_KEY,
  MODEL_NAMES,
  malformed,
  PROVIDERS,
  startModels,
} from '@/testing/models/fake-models';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const api = await stack.newOrganization();
const models = await startModels();
afterAll(() => models[Symbol.asyncDispose]());
for (const provider of PROVIDERS) await models.connect(api, provider, provider);

const stock = graph({ count: gives({ sku: '{{ sku }}', left: 7 }) }, ['start > count']);
const { id: stockId } = await api.push({ ...stock, name: 'Count stock' });
const { id: askId } = await api.push({ ...single('approval', { message: 'Reorder?' }), name: 'Ask' });
await api.push({ ...single('fail', { message: 'The ERP is down.' }), name: 'Broken' });
const TOOLS = [
  { process: 'Count stock', description: 'Counts.', parameters: [{ name: 'sku' }] },
  { process: 'Ask', description: 'Asks a person.' },
  { process: 'Broken', description: 'Fails.' },
];

const llm = (config, settings) =>
  single('llm', { connection: 'openai', model: 'large', prompt: 'Help.', ...config }, settings);
const tokensOf = async (id) =>
  (
    await api.graphql(
      'query ($id: ID!) { run(id: $id) { step(node: "it") { tokenUse { calls promptTokens completionTokens } } } }',
      { id },
    )
  ).run.step.tokenUse;
async function runOfAsk(status) {
  const query =
    'query ($askId: ID, $status: RunStatus) { runs(processId: $askId, status: $status) { nodes { id } } }';
  await expect
    .poll(async () => (await api.graphql(query, { askId, status })).runs.nodes, { timeout: 60_000 })
    .toHaveLength(1);
}

describe.each(PROVIDERS)('%s', (provider) => {
  test('is tested by its list of models, which the picker offers', async () => {
    const query = 'query ($given: JSON) { choices(source: "models", given: $given) { nodes { value } } }';
    const { choices } = await api.graphql(query, { given: { connection: provider } });
    expect(choices.nodes.map(({ value }) => value)).toEqual(MODEL_NAMES);
    const fields = { ...models.fieldsFor(provider), apiKey: `${MODEL_KEY}-not` };
    const mutation =
      'mutation ($provider: String, $fields: JSON) { testConnection(type: $provider, fields: $fields) { ok message } }';
    const { testConnection } = await api.graphql(mutation, { provider, fields });
    expect(testConnection).toEqual({ ok: false, message: expect.stringContaining('refused the API key') });
    expect(testConnection.message).not.toContain(MODEL_KEY);
  });

  test("runs processes as tools, and tells the model of a tool's failure and of its own mistakes", async () => {
    models.next(
      callsTools(['count_stock', { sku: 'A-1' }], ['broken', {}], ['count_stock', {}], ['no_such_tool', {}]),
      'Seven',
    );
    const run = await api.runOn('express', llm({ connection: provider, tools: TOOLS }));
    expect(run.output).toMatchObject({
      output: 'Seven',
      _metadata: { llm: { calls: 2, prompt_tokens: 200 } },
    });
    const { tools, toolResults } = models.calls.at(-1);
    expect([tools, toolResults.length]).toEqual([['count_stock', 'ask', 'broken'], 4]);
    for (const said of ['{"sku":"A-1","left":7}', 'The ERP is down.', 'sku is required', 'no_such_tool'])
      expect(toolResults.join('\n')).toContain(said);
  });
});

describe('tools', () => {
  test('one may wait for a person, and a retry neither asks the model again nor repeats one', async () => {
    const before = { runs: await api.countRuns({ processId: stockId }), calls: models.calls.length };
    models.next(callsTools(['count_stock', { sku: 'B' }]), callsTools(['ask', {}]), malformed(), 'Reordered');
    const runId = await api.startOn('durable', llm({ tools: TOOLS }, { retry: { initialDelayMs: 100 } }));
    await runOfAsk('WAITING');
    await api.reaches(runId, 'WAITING');
    const { approvals } = await api.graphql('{ approvals { nodes { id } } }');
    await api.graphql(
      'mutation ($id: ID!) { answerApproval(id: $id, answer: { approve: true }) { id } }',
      approvals.nodes[0],
    );

    const run = await api.finished(runId);
    expect([run.output.output, run.steps.it.attempts]).toEqual(['Reordered', 2]);
    expect([await api.countRuns({ processId: stockId }), models.calls.length]).toEqual([
      before.runs + 1,
      before.calls + 4,
    ]);
    expect(await tokensOf(runId)).toEqual({ calls: 3, promptTokens: 300, completionTokens: 60 });
  });

  test('cancelling the run cancels a tool that is under way', async () => {
    models.next(callsTools(['ask', {}]));
    const id = await api.startOn('durable', llm({ tools: TOOLS }));
    await runOfAsk('WAITING');
    await api.graphql('mutation ($id: ID!) { cancelRun(id: $id) { id } }', { id });
    await runOfAsk('CANCELLED');
  });

  test('rounds are bounded', async () => {
    models.next(...Array(3).fill(callsTools(['count_stock', { sku: 'C' }])));
    const before = await api.countRuns({ processId: stockId });
    const { error } = await api.runOn('express', llm({ tools: TOOLS, maxToolRounds: 2 }));
    expect([error.code, await api.countRuns({ processId: stockId })]).toEqual([
      'MODEL_TOOL_ROUNDS',
      before + 2,
    ]);
  });
});

test("a failed step's tokens are on the step, and in the sum of its process and day", async () => {
  models.next(cutOff());
  const process = await api.push(llm());
  const run = await api.finished(await api.start(process));
  const used = { calls: 1, promptTokens: 100, completionTokens: 20 };
  expect([run.status, await tokensOf(run.id)]).toEqual(['FAILED', used]);
  const query =
    'query ($id: ID) { tokenUse(processId: $id) { day model calls promptTokens completionTokens } }';
  expect((await api.graphql(query, process)).tokenUse).toEqual([
    { day: expect.stringMatching(/^\d{4}-\d\d-\d\d$/), model: 'large', ...used },
  ]);
  expect((await (await stack.newOrganization()).graphql(query, process)).tokenUse).toEqual([]);
});

describe('a schedule in plain English', () => {
  const described = async (text) =>
    (
      await api.graphql(
        'mutation ($text: String!) { describeSchedule(text: $text, connection: "gemini", model: "small", timezone: "Europe/Berlin") { cron intervalSeconds timezone } }',
        { text },
      )
    ).describeSchedule;

  test('is checked as publishing would, and sent back if it is wrong', async () => {
    models.next({ cron: '*/65 * * * *' }, { intervalSeconds: 3_900 });
    expect(await described('every 65 minutes')).toEqual({
      cron: null,
      intervalSeconds: 3_900,
      timezone: 'Europe/Berlin',
    });
    expect(models.calls.at(-1).text).toContain('cron has a step larger than its field');
    models.next({ cron: '0 9 * * 1-5', timezone: 'Asia/Tokyo' });
    expect(await described('weekdays at nine in Tokyo')).toMatchObject({
      cron: '0 9 * * 1-5',
      timezone: 'Asia/Tokyo',
    });
  });

  test('says so when the words are none', async () => {
    models.next({ problem: 'It names no time.' });
    await expect(described('bananas')).rejects.toThrow('found no schedule in that. It names no time.');
  });
});
