import { expect, test } from 'vitest';
import { layOut } from '@/app/_features/graph/auto-layout';
import { framesOf } from '@/app/_features/graph/geometry';
import { graph } from '@/testing/graph';
import { differenceBetween } from '../versions/difference';
import { addNode, newNode } from './add';
import { changeNode, remove } from './change';
import { excerpt, paste } from './clipboard';
import { connect } from './edges';
import { renameNode } from './names';
import { settle } from './placing';
import { findingsOf } from './problems';

const edgesOf = ({ edges }) => edges.map(({ from, port, to }) => `${from}${port ? `:${port}` : ''} > ${to}`);
const log = (message = 'x') => ['log', { message }];
const unfinished = () =>
  graph({ each: ['loop'], check: ['if'], yes: log(), no: log(), after: ['http'] }, [
    'start > each:each > check:true > yes',
    'check:false > no',
    'each:done > after',
  ]);

test.each([
  ['log', 'log_1 > it'],
  ['if', 'if_1:true > it'],
  ['loop', 'loop_1:done > it'],
])('a %s inserted on an edge makes room and hands on', (type, onward) => {
  const file = settle(graph({ it: log() }, ['start > it']));
  const added = addNode(file, newNode(file, type), { from: { node: 'start', port: 'out' }, to: 'it' });
  expect(edgesOf(added)).toEqual([`start > ${type}_1`, onward]);
  expect(added.nodes.map(({ position }) => position.y)).toEqual([0, 240, 120]);
  expect(edgesOf(remove(added, new Set([`${type}_1`])))).toEqual(['start > it']);
});

test.each([
  ['yes', 'each', /cycle \(.*check → yes/],
  ['yes', 'after', /^"after" is reached from .*the each body of "each"/],
  ['after', 'start', /No edge can lead into a trigger/],
  ['start', 'each', /is there twice/],
])('among unfinished nodes, an edge from %s to %s is refused', (from, to, reason) => {
  expect(() => connect(unfinished(), { from, to })).toThrow(reason);
});

test('an unfinished loop frames its body, and branches stand in the order of their ports', () => {
  const file = unfinished();
  const places = layOut(file);
  const [frame] = framesOf(file, places);
  const isInside = ([, { x, y }]) =>
    x > frame.x && x < frame.x + frame.width && y > frame.y && y < frame.y + frame.height;
  expect(
    [...places]
      .filter(isInside)
      .map(([id]) => id)
      .sort(),
  ).toEqual(['check', 'no', 'yes']);
  expect(places.get('yes').x).toBeLessThan(places.get('no').x);
});

test('a wrong expression is found while another node is unfinished', () => {
  const { problems } = findingsOf(graph({ call: ['http'], it: log('{{ $item }}') }, ['start > call > it']));
  expect(problems.map(({ node, field }) => `${node} ${field}`)).toEqual([
    'call config.url',
    'it config.message',
  ]);
});

test.each([
  [
    'sale',
    'order {{ order.order + "order" + $input.order }}',
    'order {{ sale.order + "order" + $input.order }}',
  ],
  [
    'sale',
    `{{ $node['order'].a + output("order") + input.files.order }}`,
    `{{ $node['sale'].a + output("sale") + input.files.sale }}`,
  ],
  [
    'sale',
    '{{ if order }}{{ {order: $node["Old"]} }}{{ end }}',
    '{{ if sale }}{{ {order: $node["New"]} }}{{ end }}',
  ],
  ['sale', '{{ $execution.approvalUrls.order }}', '{{ $execution.approvalUrls.sale }}'],
  ['a-b', '{{ order.id + $node.order.id }}', '{{ $node["a-b"].id + $node["a-b"].id }}'],
  ['total', '{{ total + order.total }}', '{{ $input.total + total.total }}'],
  ['sale', '{{ order + }}', '{{ order + }}'],
])('renaming "order" to "%s" mends %s', (id, before, after) => {
  const file = graph({ order: log('{{ order }}'), it: log(before), half: ['http', { body: before }] }, [
    'start > order > it > half',
  ]);
  file.nodes[1].label = 'Old';
  const renamed = renameNode(file, 'order', { id, label: 'New' });
  expect(renamed.nodes.slice(1).map(({ config }) => config.message ?? config.body)).toEqual([
    '{{ order }}',
    after,
    after,
  ]);
  expect(edgesOf(renamed)).toContain(`${id} > it`);
});

test('a name that is taken or malformed is refused', () => {
  expect(() => renameNode(unfinished(), 'yes', { id: 'no' })).toThrow('already called "no"');
  expect(() => renameNode(unfinished(), 'yes', { id: 'a b' })).toThrow('The id must be 1 to 64 letters');
});

test('pasted nodes get fresh ids and refer to each other, and the second trigger is left out', () => {
  const file = graph({ a: log(), b: ['if', { when: 'a.n > start.n' }] }, ['start > a > b']);
  const pasted = paste(file, excerpt(file, new Set(['start', 'a', 'b'])), { x: 500, y: 0 });
  expect(edgesOf(pasted)).toEqual(['start > a', 'a > b', 'a_2 > b_2']);
  expect(pasted.nodes.slice(2)).toMatchObject([
    { id: 'b', config: { when: 'a.n > start.n' } },
    { id: 'a_2', position: { x: 500, y: 0 } },
    { id: 'b_2', config: { when: 'a_2.n > $node["start"].n' } },
  ]);
});

test("edges follow a case's port as it is retyped, and go with the case", () => {
  const config = (...ports) => ({ cases: ports.map((port) => ({ port, when: 'true' })) });
  let file = graph({ it: ['switch', config('a', 'b')], x: log(), y: log() }, ['it:a > x', 'it:b > y']);
  const change = (...ports) => {
    file = changeNode(file, { ...file.nodes[1], config: config(...ports) });
    return edgesOf(file);
  };
  for (const typed of ['', 'a']) change('a', typed);
  expect(change('a', 'ab')).toEqual(['it:a > x', 'it:ab > y']);
  expect(change('ab', 'a')).toEqual(['it:a > x', 'it:ab > y']);
  expect(change('ab')).toEqual(['it:ab > y']);
});

test('a difference names the changed field, and leaves out positions', () => {
  const before = graph({ a: log('one'), b: log() }, ['start > a > b']);
  const after = settle({ ...graph({ a: log('two') }, ['start > a']), name: before.name });
  expect(differenceBetween(before, after).changes).toMatchObject([
    { id: 'a', mark: 'changed', fields: [{ field: 'config.message', before: 'one', after: 'two' }] },
    { id: 'b', mark: 'removed' },
    { title: 'a → b', mark: 'removed' },
  ]);
});
