import { expect, test } from 'vitest';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { graph, single } from '@/testing/graph';
import { compileProcess, reviewProcess } from './compile-process';

const fieldsAtFault = (file) => reviewProcess(file, NODE_DEFINITIONS).problems.map(({ field }) => field);
const trigger = (type) => (when) =>
  graph({ it: [type, { ...NODE_DEFINITIONS.get(type).example, when }] }, []);

test.each([
  ['when', (when) => single('if', { when })],
  ['when', (when) => single('filter', { when })],
  ['cases[0].when', (when) => single('switch', { cases: [{ port: 'a', when }] })],
  ['rows[0].when', (when) => single('decide', { rows: [{ when, result: 1 }] })],
  ['steps[0].when', (when) => single('transform', { steps: [{ op: 'filter', when }] })],
  ...['device', 'opcua', 'mqtt', 'item'].map((kind) => ['when', trigger(`trigger.${kind}`)]),
])('an emptied group at %s stops publishing, but not a stored version (%#)', (field, fileWith) => {
  expect(fieldsAtFault(fileWith({ all: ['true', { any: ['true'] }] }))).toEqual([]);
  expect(fieldsAtFault(fileWith({ all: [] }))).toEqual([`config.${field}.all`]);
  const emptied = fileWith({ all: ['true', { any: [] }] });
  expect(fieldsAtFault(emptied)).toEqual([`config.${field}.all[1].any`]);
  expect(compileProcess(emptied, NODE_DEFINITIONS, 'run').nodes.has('it')).toBe(true);
});

test('a comparison whose field was emptied stops publishing', () => {
  expect(fieldsAtFault(single('if', { when: { left: '', op: 'isEmpty' } }))).toEqual(['config.when.left']);
});
