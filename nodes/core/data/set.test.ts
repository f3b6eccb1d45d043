import { expect, test } from 'vitest';
import { graph } from '@/testing/graph';
import { runFile } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';

const { output, failure, problems } = oneNode('set');
const field = (name, value, type) => ({ fields: [{ name, value, type }] });

test.each([
  ['number', '1543.75', 1543.75],
  ['string', 7, '7'],
  ['boolean', 'false', false],
  ['json', '{"say": "{{ say }}"}', { say: '", "admin": "yes' }],
  ['json', '{{ "[1]" }}', [1]],
  ['array', '[1, {{ say }}]', [1, '", "admin": "yes']],
  ['array', 'one', ['one']],
  ['number', '{{ gone }}', null],
])('as %s, %j becomes %j', async (type, value, converted) => {
  expect((await output(field('x', value, type), { say: '", "admin": "yes' })).x).toEqual(converted);
});

test('a value that cannot be converted fails by name, unless that is to be ignored', async () => {
  expect(await failure(field('qty', 'ten', 'number'))).toBe('Field "qty": "ten" is not a number.');
  expect(await output({ ...field('qty', 'ten', 'number'), ignoreTypeErrors: true })).toEqual({ qty: 'ten' });
});

test('dots nest, unless told not to', async () => {
  expect(await output(field('a.b', 1), { a: { c: 2 } })).toEqual({ a: { b: 1, c: 2 } });
  expect(await output(field('a[].b', 1), { a: [{}, {}] })).toEqual({ a: [{ b: 1 }, { b: 1 }] });
  expect(await output({ ...field('a.b', 1), dotNotation: false })).toEqual({ 'a.b': 1 });
  expect(problems(field('a..b', 1))).toEqual([expect.stringContaining('names joined by single dots')]);
});

test('a list is never silently replaced by a field in it', async () => {
  expect(await failure(field('lines.5.ok', true), { lines: [{}] })).toBe(
    'Field "lines.5.ok": Cannot set "5" in a list of 1.',
  );
});

test('keeps and removes fields, inside lists too', async () => {
  const order = { id: 1, note: 'x', to: { city: 'Ulm', zip: 1 }, lines: [{ sku: 'A', cost: 2 }] };
  expect(
    await output({ include: ['to.city', 'lines[].sku', 'gone'], json: '{"n": {{ id }}}' }, order),
  ).toEqual({
    to: { city: 'Ulm' },
    lines: [{ sku: 'A' }],
    n: 1,
  });
  expect(await output({ remove: ['note', 'to', 'lines.0.cost'] }, order)).toEqual({
    id: 1,
    lines: [{ sku: 'A' }],
  });
});

test('a prototype is never reached', async () => {
  expect(JSON.stringify(await output(field('__proto__.admin', true)))).toBe('{"__proto__":{"admin":true}}');
  expect({}.admin).toBeUndefined();
});

test('a variable is read by a later log line, whose level may be spelled out', async () => {
  const nodes = {
    keep: ['variable', { name: 'door', value: '{{ n + 1 }}' }],
    say: ['log', { message: 'Door {{ variables.door }}', level: 'Warning' }],
  };
  const { steps } = await runFile(graph(nodes, ['start > keep > say']), { n: 2 });
  expect(steps.say.logs).toMatchObject([{ level: 'warn', message: 'Door 3' }]);
});
