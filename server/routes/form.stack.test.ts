import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apiClient } from '@/testing/api-client';
import { graph, single } from '@/testing/graph';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();

const fields = [
  { name: 'qty', label: 'Quantity', type: 'number', required: true },
  { name: 'due', type: 'date' },
  { name: 'photo', type: 'file' },
];
const photo = new File(['pixels'], 'dent.png');
const publish = (config = {}, node = ['log']) =>
  org.push(graph({ start: ['trigger.form', { fields, ...config }], it: node }, ['start > it']));

async function submit({ id, query = '' }, values, headers = {}) {
  const body = new FormData();
  for (const [name, value] of Object.entries(values)) body.append(name, value);
  const response = await fetch(`${stack.url}/api/v1/processes/${id}/form${query}`, {
    method: 'POST',
    body,
    headers,
  });
  return {
    ...(await response.json()),
    status: response.status,
    retryAfter: response.headers.get('retry-after'),
  };
}

test('a refusal names each faulty field, and leaves no run and no file', async () => {
  const process = await publish();
  expect(await submit(process, { due: 'soon', photo })).toMatchObject({
    status: 400,
    fields: { qty: 'Quantity is required.', due: 'due must be a date such as 2026-03-01.' },
  });
  expect(await org.countRuns({ processId: process.id })).toBe(0);
  expect(readdirSync(stack.env.MILLRACE_FILES)).not.toContain(org.organizationId);
});

test('a visitor starts a run with typed values and uploads', async () => {
  const process = await publish({ confirmation: 'Thanks.' });
  expect(await submit(process, { qty: '0', photo })).toMatchObject({
    status: 200,
    confirmation: 'Thanks.',
  });
  const { lastRun } = (
    await org.graphql(
      'query ($id: ID!) { process(id: $id) { lastRun { input files { id name mediaType size } } } }',
      process,
    )
  ).process;
  expect(lastRun.files).toMatchObject([{ name: 'dent.png', mediaType: 'image/png', size: 6 }]);
  expect(lastRun.input).toEqual({ qty: 0, due: null, photo: lastRun.files });
});

test('a value or a file for a field that the form lacks is refused by name', async () => {
  const process = await publish();
  expect(await submit(process, { qty: '1', admin: 'true', extra: photo })).toMatchObject({
    status: 400,
    fields: { admin: 'The form has no field "admin".', extra: 'The form has no field "extra".' },
  });
  expect(await org.countRuns({ processId: process.id })).toBe(0);
});

test('a page from before a republish is refused if the fields have changed, and only then', async () => {
  const republish = (config) =>
    org.push({
      ...graph({ start: ['trigger.form', config], it: ['log'] }, ['start > it']),
      name: 'Republished',
    });
  const { id } = await republish({ fields });
  const { form } = await org.graphql('query ($id: ID!) { form(processId: $id) { revision } }', { id });
  const page = { id, query: `?revision=${form.revision}` };
  await republish({ fields, confirmation: 'Thanks.' });
  expect(await submit(page, { qty: '1' })).toMatchObject({ confirmation: 'Thanks.' });
  await republish({ fields: fields.with(0, { ...fields[0], label: 'Quantity in dozens' }) });
  expect(await submit(page, { qty: '1' })).toMatchObject({ status: 409, code: 'CONFLICT' });
  expect(await org.countRuns({ processId: id })).toBe(1);
});

test('a form that is sent twice starts one run, unless it was changed in between', async () => {
  const process = await publish();
  const send = (qty) => submit(process, { qty, photo }, { 'idempotency-key': 'page' });
  await Promise.all([send('1'), send('1')]);
  expect(await org.countRuns({ processId: process.id })).toBe(1);
  await send('2');
  expect(await org.countRuns({ processId: process.id })).toBe(2);
});

test("a POST to the form's page sends the form", async () => {
  const { id } = await publish();
  const post = (fields) =>
    fetch(`${stack.url}/forms/${id}`, { method: 'POST', body: new URLSearchParams(fields) });
  expect([(await post({})).status, (await post({ qty: '2' })).status]).toEqual([400, 200]);
  expect(await org.countRuns({ processId: id })).toBe(1);
});

test('past its rate limit a form says when to try again', async () => {
  const process = await publish({ submissionsPerMinute: 2 });
  const replies = await Promise.all([1, 2, 3].map((qty) => submit(process, { qty })));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 429]);
  expect(Number(replies.find(({ status }) => status === 429).retryAfter)).toBeGreaterThan(0);
});

test.each([
  [['respond', { body: 'Booked {{ qty }}' }], { status: 200, confirmation: 'Booked 3' }],
  [
    ['respond', { body: { margin: 4 } }],
    { status: 200, confirmation: 'Thank you. We have received your form.' },
  ],
  [['respond', { body: 'Sold out', status: 409 }], { status: 422, detail: 'Sold out' }],
  [
    ['respond', { body: '{{ qty / 0 }}' }],
    { status: 500, detail: 'Your form was received, but could not be handled.' },
  ],
])('the visitor is told the text of %j and no more', async (node, reply) => {
  expect(await submit(await publish({}, node), { qty: '3' })).toMatchObject(reply);
});

test('only a process with a form is open to visitors', async () => {
  const read = (process) =>
    apiClient(stack.url).graphql('query ($id: ID!) { form(processId: $id) { title fields } }', process);
  expect(await read(await publish({ title: 'Damage' }))).toEqual({ form: { title: 'Damage', fields } });
  for (const process of [await org.push(single('log')), { id: 'nonsense' }]) {
    expect(await read(process)).toEqual({ form: null });
    expect((await submit(process, {})).status).toBe(404);
  }
});
