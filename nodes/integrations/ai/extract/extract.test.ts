import { describe, expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { cutOff, PROVIDERS } from '@/testing/models/fake-models';
import { withModel } from '@/testing/models/run-with-model';
import { oneNode } from '@/testing/one-node';

const order = {
  name: 'Order',
  points: [
    { name: 'customer_name', type: 'text', required: true, description: 'Who buys.' },
    { name: 'steel', type: 'choice', options: ['carbon', 'stainless'] },
    { name: 'due', type: 'date' },
    {
      name: 'lines',
      type: 'group',
      repeated: true,
      required: true,
      minItems: 1,
      points: [
        { name: 'sku', type: 'text', required: true },
        { name: 'qty', type: 'integer', required: true, min: 1 },
      ],
    },
  ],
};
const contacts = {
  name: 'Contacts',
  repeated: true,
  points: [{ name: 'email', type: 'email', required: true }],
};
const quote = { name: 'Quote', points: [{ name: 'units', type: 'integer', required: true }] };
const schema = { blocks: [order] };
const ORDER = { customer_name: 'Acme', steel: 'carbon', due: null, lines: [{ sku: '007', qty: 2 }] };

const asked = ({ text }) => /Extract "(.*)" from/.exec(text)?.[1];
const dataOf = ({ output: { _metadata, ...blocks } }) => blocks;

describe.each(PROVIDERS)('with %s', (provider) => {
  test('reads its blocks side by side', async () => {
    const both = Promise.withResolvers();
    const { run, calls } = await withModel(
      'extract',
      async (call) => {
        if (calls.length === 2) both.resolve();
        await both.promise;
        return asked(call) === 'Order' ? ORDER : { items: [{ email: 'a@example.com' }] };
      },
      provider,
    );
    const { output } = await run({ schema: { blocks: [order, contacts] } }, 'Two of 007, please.');
    expect(output).toMatchObject({
      Order: ORDER,
      Contacts: [{ email: 'a@example.com' }],
      _metadata: { llm: { model: 'large', prompt_tokens: 200, completion_tokens: 40 } },
    });
    const call = calls.find((each) => asked(each) === 'Order');
    expect([call.schema.properties.customer_name.description, call.text]).toEqual([
      'Who buys.',
      expect.stringContaining('Two of 007'),
    ]);
  });

  test('has a reply that does not fit repaired, and never one that is cut off', async () => {
    const { run, models, calls } = await withModel('extract', ORDER, provider);
    models.next('Sorry, no.', { ...ORDER, lines: [{ sku: 'A', qty: '1,250' }] });
    expect(dataOf(await run({ schema }))).toEqual({ Order: ORDER });
    expect(calls[2].text).toContain('lines[0].qty must be a whole number, not "1,250"');
    models.next(cutOff());
    expect([(await run({ schema })).error.code, calls.length]).toEqual(['MODEL_CUT_OFF', 4]);
  });
});

test.each([
  { 'Customer Name': 'Acme', Steel: 'Carbon', due: '', lines: { SKU: '007', qty: '2' }, invented: 1 },
  { Order: ORDER },
  `Here it is:\n\`\`\`json\n${JSON.stringify(ORDER)}\n\`\`\`\nAnything else?`,
])('mends without a second call what leaves no doubt (%#)', async (reply) => {
  const { run, calls } = await withModel('extract', reply);
  expect([dataOf(await run({ schema })), calls.length]).toEqual([{ Order: ORDER }, 1]);
});

test('gives up after two repairs, naming the fields, with the tokens counted', async () => {
  const { run, recorded } = await withModel('extract', { ...ORDER, customer_name: null, due: 'Friday' });
  const { error, steps } = await run({ schema });
  expect(error.message).toContain('"Order": customer_name is required; due must be a date');
  expect([error.code, steps.it.details.llm.calls, recorded.length]).toEqual(['SCHEMA', 3, 3]);
});

test.each(['openai', 'anthropic'])(
  'with %s, a long id that comes as a number never loses digits',
  async (provider) => {
    const { run, models } = await withModel('extract', { id: '1234567890123456789' }, provider);
    models.next('{"id": 1234567890123456789}');
    const blocks = [{ name: 'Pallet', points: [{ name: 'id', type: 'text' }] }];
    expect(dataOf(await run({ schema: { blocks } }))).toEqual({ Pallet: { id: '1234567890123456789' } });
  },
);

test('a server without structured output is asked in the prompt alone', async () => {
  const { run, calls } = await withModel('extract', ORDER, 'openai.compatible', { plainReplies: true });
  expect(dataOf(await run({ schema, systemPrompt: 'Read it.' }))).toEqual({ Order: ORDER });
  expect([calls[0].body.response_format, calls[0].system]).toEqual([
    undefined,
    expect.stringMatching(/^Read it\..*customer_name/s),
  ]);
});

test('a point of any type turns strict mode off', async () => {
  const { run } = await withModel('extract', { extra: { a: [1] } });
  const open = { blocks: [{ name: 'Open', points: [{ name: 'extra', type: 'any' }] }] };
  expect(dataOf(await run({ schema: open }))).toEqual({ Open: { extra: { a: [1] } } });
});

test('a long document is read in parts, whose lists are joined', async () => {
  const { run } = await withModel('extract', ({ text }) => ({
    customer_name: /From (\w+)/.exec(text)?.[1] ?? null,
    lines: [...text.matchAll(/Item (\d+)/g)].map(([, sku]) => ({ sku, qty: 1 })),
  }));
  const skus = Array.from({ length: 200 }, (_, index) => String(index));
  const text = `${'Terms apply.\n'.repeat(50)}From Acme\n${skus.map((sku) => `Item ${sku}\n`).join('')}`;
  const config = { schema, enableChunking: true, chunkCharacters: 500 };
  const { Order } = dataOf(await run(config, text));
  expect([Order.customer_name, Order.lines.map(({ sku }) => sku)]).toEqual(['Acme', skus]);
  expect((await run(config, text.replace('From', 'For'))).error.message).toContain(
    'customer_name is required',
  );
});

describe('coupled blocks', () => {
  const coupled = (code) => ({
    blocks: [order, quote],
    edges: [{ from: 'Order', to: 'Quote', ...(code && { coupling: { language: 'javascript', code } }) }],
  });

  test('a coupling function makes its block from one that need not be put out', async () => {
    const { run, calls } = await withModel('extract', ORDER);
    const result = await run({
      schema: coupled('return { units: input.Order.lines[0].qty * 10 }'),
      blocks: ['Quote'],
    });
    expect([dataOf(result), calls.length]).toEqual([{ Quote: { units: 20 } }, 1]);
  });

  test.each([
    [
      'return { units: 1.5 }',
      'What the coupling function returned does not fit "Quote": units must be a whole number',
    ],
    ['throw new Error("No price")', 'The coupling function of "Quote" failed. Line 1'],
  ])('a fault in %j names its block', async (code, message) => {
    expect(
      (await (await withModel('extract', ORDER)).run({ schema: coupled(code) })).error.message,
    ).toContain(message);
  });

  test('without a function, the model is shown the block before', async () => {
    const { run, calls } = await withModel('extract', (call) =>
      asked(call) === 'Order' ? ORDER : { units: 2 },
    );
    expect(dataOf(await run({ schema: coupled() }))).toEqual({ Order: ORDER, Quote: { units: 2 } });
    expect(calls[1].text).toContain(`"Order": ${JSON.stringify(ORDER)}`);
  });
});

describe('targeted fields', () => {
  const totals = {
    name: 'totals',
    type: 'group',
    required: true,
    points: [{ name: 'gross', type: 'number', required: true, min: 0 }],
  };
  const invoice = { blocks: [{ name: 'Invoice', points: [{ name: 'number', type: 'text' }, totals] }] };
  const target = { field: 'totals.gross', description: 'At the foot.', judgeModel: 'small' };
  const answering = (values) => (call) => {
    if (call.model === 'small') return { best: 2 };
    return asked(call) === 'Invoice'
      ? { number: 'R-1' }
      : { quote: 'Total', value: values[call.temperature * 2] };
  };

  test('a judge chooses among attempts that differ, which see the hint images', async () => {
    const { run, calls } = await withModel('extract', answering([100, 119, 100]));
    const stored = [{ name: 'foot.png', content: Buffer.from('89504e47', 'hex') }];
    const result = await run(
      { schema: invoice, targetedFields: [{ ...target, hintImages: ['stored:foot.png'] }] },
      'Total 119',
      { stored },
    );
    expect(dataOf(result)).toEqual({ Invoice: { number: 'R-1', totals: { gross: 119 } } });
    expect(result.steps.it.details.targetedFields[0].candidates).toMatchObject([
      { value: 100, votes: 2 },
      { value: 119, votes: 1 },
    ]);
    const attempts = calls.filter((call) => asked(call) === 'totals.gross');
    expect(attempts.map(({ files, text }) => [files.length, text.includes('At the foot.')])).toEqual(
      Array(3).fill([1, true]),
    );
    expect(calls.at(-1).text).toMatch(/Total 119.*2\. {"value":119/s);
  });

  test('no judge is paid when the usable attempts agree, and a required field that none finds fails', async () => {
    const { run, calls, models } = await withModel('extract', answering([119, null, -5]));
    const config = { schema: invoice, targetedFields: [target] };
    expect(dataOf(await run(config)).Invoice.totals).toEqual({ gross: 119 });
    expect(calls.filter(({ model }) => model === 'small')).toEqual([]);
    models.always(answering([null, null, null]));
    expect((await run(config)).error.message).toContain('totals.gross is required');
  });
});

test('the model reads what the preprocessing code returns', async () => {
  const { run, calls } = await withModel('extract', ORDER);
  const preprocess = { code: 'return input.data.subject + "/" + input.text.split("\\n").at(-1)' };
  await run(
    { schema, preprocess },
    { subject: 'PO 7', secret: 'hush' },
    { files: [{ name: 'a.txt', content: 'Last line' }] },
  );
  expect(calls[0].text).toBe('PO 7/Last line\nExtract "Order" from the above.');
});

describe('without a model', () => {
  const node = oneNode('extract');
  const deterministic = true;

  test('the input, or what the code returns, is fitted to the blocks', async () => {
    expect(await node.output({ schema, deterministic }, ORDER)).toEqual({ Order: ORDER, _metadata: {} });
    const preprocess = { code: 'return { order: input.data, contacts: { Email: "a@example.com" } }' };
    expect(
      await node.output({ schema: { blocks: [order, contacts] }, deterministic, preprocess }, ORDER),
    ).toMatchObject({
      Order: ORDER,
      Contacts: [{ email: 'a@example.com' }],
    });
  });

  test('a long number in a field that is named like its block is a value, as a short one is', async () => {
    const blocks = [{ name: 'Order', points: [{ name: 'Order', type: 'integer' }] }];
    const input = { Order: readNumber('12345678901234567890') };
    expect((await node.output({ schema: { blocks }, deterministic }, input)).Order).toEqual(input);
  });

  test('what does not fit is named, and so is a schema that only a server has', async () => {
    expect(await node.failure({ schema, deterministic }, { ...ORDER, lines: [] })).toBe(
      'The input does not fit "Order": lines must have at least 1 item.',
    );
    expect(await node.failure({ schema: 'Orders', deterministic })).toContain('"Orders" is kept on a server');
  });
});

test.each([
  [{ model: undefined }, 'config.model: is required'],
  [{ schema: undefined }, 'config.schema: is required'],
  [{ blocks: ['Ordr'] }, 'did you mean "Order"?'],
  [{ targetedFields: [{ field: 'lines.qty' }] }, 'no data point outside a list'],
  [
    { schema: { blocks: [{ name: 'A', points: [{ name: 'a', type: 'string' }] }] } },
    'config.schema.blocks[0].points[0].type',
  ],
  [{ schema: { blocks: 7 } }, 'config.schema.blocks: must be a list'],
])('publishing refuses %j', (config, problem) => {
  expect(oneNode('extract').problems({ schema, connection: 'Models', model: 'large', ...config })).toEqual([
    expect.stringContaining(problem),
  ]);
});
