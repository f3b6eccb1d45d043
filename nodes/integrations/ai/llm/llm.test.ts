import { describe, expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { printedOrder } from '@/testing/documents';
import {
  callsTools,
  cutOff,
  fault,
  malformed,
  PROVIDERS,
  throttled,
  withSources,
} from '@/testing/models/fake-models';
import { withModel } from '@/testing/models/run-with-model';
import { chunksOf } from '../material/chunks';

const PNG = Buffer.from('89504e470d0a1a0a0000', 'hex');
const prompt = 'Sum it up.';

describe.each(PROVIDERS)('with %s', (provider) => {
  test('sends the prompt, the input and its files, and counts the tokens', async () => {
    const { run, calls, recorded } = await withModel('llm', { summary: 'Steel' }, provider);
    const files = [
      { name: 'photo.png', content: PNG },
      { name: 'order.pdf', content: '%PDF-1.7' },
      { name: 'note.txt', content: 'By Friday' },
    ];
    const { output } = await run(
      { prompt: 'Sum up for {{ team }}.', maxTokens: 300 },
      { team: 'sales', body: 'Two\nbeams' },
      { files },
    );
    expect(output).toEqual({
      summary: 'Steel',
      _metadata: {
        llm: {
          model: 'large',
          provider,
          calls: 1,
          prompt_tokens: 100,
          completion_tokens: 20,
          duration_ms: expect.any(Number),
        },
      },
    });
    expect(calls).toMatchObject([
      { model: 'large', system: 'Sum up for sales.', temperature: 0.7, maxTokens: 300 },
    ]);
    expect(calls[0].text).toContain('team: sales\nbody:\nTwo\nbeams\n\nAttachment "note.txt":\nBy Friday');
    expect(calls[0].files).toEqual([
      { mediaType: 'image/png', bytes: PNG },
      { mediaType: 'application/pdf', bytes: Buffer.from('%PDF-1.7') },
    ]);
    expect(recorded).toMatchObject([
      { step: { node: 'it' }, provider, model: 'large', promptTokens: 100, completionTokens: 20 },
    ]);
  });

  test('a reply that is cut off fails by that name, and its tokens count', async () => {
    const { run, recorded } = await withModel('llm', cutOff(), provider);
    const { error, steps } = await run({ prompt, maxTokens: 20 });
    expect(error).toMatchObject({
      code: 'MODEL_CUT_OFF',
      message: expect.stringContaining('cut off by "maxTokens" (20)'),
    });
    expect(steps.it.details.llm).toMatchObject({ prompt_tokens: 100 });
    expect(recorded).toHaveLength(1);
  });

  test('waits out a short throttling, and names a reply that is not in the wire format', async () => {
    const { run, models } = await withModel('llm', 'Done', provider);
    models.next(throttled(), throttled());
    expect((await run({ prompt })).output.output).toBe('Done');
    models.next(malformed());
    expect((await run({ prompt })).error).toMatchObject({
      code: 'MODEL_REPLY',
      message: expect.stringContaining('A retry may help'),
    });
  });

  test('a wrong key is not tried again', async () => {
    const { run } = await withModel('llm', 'Done', provider, { apiKey: 'wrong' });
    const { error, steps } = await run({ prompt }, {}, { settings: { retry: {} } });
    expect(error).toMatchObject({
      code: 'MODEL_AUTH',
      message: expect.stringContaining('A retry will not help'),
    });
    expect(steps.it.attempts).toBe(1);
  });

  test('searches the web, or says that it cannot', async () => {
    const sources = [{ url: 'https://example.com/prices', title: 'Prices' }];
    const { run, calls } = await withModel('llm', withSources('Up', sources), provider);
    const { output, error } = await run({
      prompt,
      webSearch: true,
      ...(provider === 'gemini' && { model: 'gemini-2.5-flash' }),
    });
    if (['mistral', 'openai.compatible'].includes(provider))
      return expect(error.message).toContain('has no web search');
    expect([calls[0].webSearch, output.output, output._metadata.llm.sources]).toEqual([true, 'Up', sources]);
  });
});

test.each([
  ['```json\n{"a": 1}\n```', { a: 1 }],
  ['{"code": "```js\\nx\\n```"}', { code: '```js\nx\n```' }],
  ['{"id": 1234567890123456789}', { id: readNumber('1234567890123456789') }],
  ['<think>Hm.</think>\n{"a": 1}', { a: 1 }],
  ['[1, 2]', { output: [1, 2] }],
  ['007', { output: '007' }],
  ['Use {"a": 1} here.', { output: 'Use {"a": 1} here.' }],
])('reads the reply %j', async (reply, fields) => {
  const { _metadata, ...output } = (await (await withModel('llm', reply)).run({ prompt })).output;
  expect(output).toEqual(fields);
});

test.each([
  [fault(429, 'You exceeded your quota.', 'insufficient_quota'), 'MODEL_QUOTA', 1],
  [fault(404, 'No such model.'), 'MODEL_NOT_FOUND', 1],
  [fault(400, 'Too many tokens.', 'context_length_exceeded'), 'MODEL_TOO_LONG', 1],
  [fault(307, 'Moved.', null, { location: '/elsewhere' }), 'MODEL_NOT_FOUND', 1],
  [fault(529, 'Overloaded.', null, { 'retry-after': '0' }), 'MODEL_UNAVAILABLE', 2],
  ['', 'MODEL_REPLY', 2],
])('retries only what a retry can help (%#)', async (answer, code, attempts) => {
  const { error, steps } = await (await withModel('llm', () => answer)).run(
    { prompt },
    {},
    { settings: { retry: { maxAttempts: 2 } } },
  );
  expect([error.code, steps.it.attempts]).toEqual([code, attempts]);
});

test("a long Retry-After is left to the step's retry, which obeys it", async () => {
  const { run, models, calls } = await withModel('llm', 'Done');
  models.next(throttled(90));
  const { output, elapsedMs } = await run({ prompt }, {}, { settings: { retry: {} } });
  expect([output.output, elapsedMs, calls.length]).toEqual(['Done', 90_000, 2]);
});

test('the guard refuses an address that is not allowed', async () => {
  const { run, calls } = await withModel('llm', 'Done');
  expect((await run({ prompt }, {}, { allow: '' })).error.message).toContain('MILLRACE_ALLOW_HOSTS');
  expect(calls).toEqual([]);
});

test('a long input is read in parts, a few at a time, each with the context files, and the answers are joined', async () => {
  const flight = { now: 0, most: 0, full: Promise.withResolvers() };
  const { run, calls } = await withModel('llm', async ({ text }) => {
    flight.most = Math.max(flight.most, ++flight.now);
    if (flight.now === 2) flight.full.resolve();
    await flight.full.promise;
    flight.now -= 1;
    return /part (\d) of/.exec(text)?.[1] ?? 'All';
  });
  const config = {
    prompt,
    enableChunking: true,
    chunkCharacters: 500,
    maxConcurrency: 2,
    contextFiles: ['stored:terms.txt'],
  };
  const { output } = await run(config, 'A line of twenty ch\n'.repeat(100), {
    stored: [{ name: 'terms.txt', content: 'Net 30' }],
  });
  expect(output).toMatchObject({ output: 'All', _metadata: { llm: { calls: 5, prompt_tokens: 500 } } });
  expect(calls.every(({ text }) => text.includes('Net 30'))).toBe(true);
  expect(calls[4].text).toContain('Part 1:\n1\nPart 2:\n2\nPart 3:\n3\nPart 4:\n4');
  expect(flight.most).toBe(2);
});

test('parts join to the text again, split no character, and are bounded', () => {
  const text = `a${'😀'.repeat(600)}`;
  const chunks = chunksOf(text, 500);
  expect([chunks.join(''), chunks.every((chunk) => chunk.isWellFormed())]).toEqual([text, true]);
  expect(() => chunksOf('x'.repeat(200_000), 500)).toThrow('more than the limit of 200 parts');
});

describe('attachments', () => {
  test('are read on the server if asked, with their tables, and travel on if asked', async () => {
    const { run, calls } = await withModel('llm', 'Done');
    const files = [{ name: 'order.pdf', content: await printedOrder() }];
    const { steps } = await run({ prompt, runTableExtraction: true, passthroughFiles: true }, {}, { files });
    expect(calls[0].files).toEqual([]);
    expect(calls[0].text).toMatch(/Attachment "order.pdf":.*by cells:\n.* \| /s);
    expect(steps.it.output.files).toHaveLength(1);
  });

  test.each([
    ['broken.pdf', 'nothing of the kind', 'FILE_UNREADABLE'],
    ['huge.png', Buffer.alloc(21 * 1024 * 1024), 'FILE_TOO_LARGE'],
  ])('%s fails by its name before any call', async (name, content, code) => {
    const { run, calls } = await withModel('llm', 'Done');
    const { error } = await run({ prompt }, {}, { files: [{ name, content }] });
    expect([error.code, error.message, calls]).toEqual([code, expect.stringContaining(name), []]);
  });
});

test('a model that would answer without the search that was asked for fails', async () => {
  const { run } = await withModel('llm', 'A guess', 'gemini');
  expect((await run({ prompt, webSearch: true, model: 'gemini-1.5-pro' })).error.message).toContain(
    'cannot search the web',
  );
});

test('a tool needs a server once it is called', async () => {
  const { run } = await withModel('llm', callsTools(['stock', {}]));
  expect((await run({ prompt, tools: [{ process: 'Stock', description: 'Counts.' }] })).error.code).toBe(
    'NEEDS_SERVER',
  );
});
