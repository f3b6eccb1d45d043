import { expect, test } from 'vitest';
import { judge } from './verdict';

const trial = { kind: 'insert', size: 1, label: 'chaos-7-trial' };

const runOf = (label) => ({ id: label, status: 'SUCCEEDED', steps: { first: { output: label } } });
const CALM = {
  runsOf: (_process, label) => [runOf(label)],
  callsOf: (label) => [`/${label}/first/`],
  repeatsOf: () => 0,
  deliveriesOf: () => 1,
  replyTo: (label) => ({ runId: label, status: 200, body: label }),
};

const UNKNOWN = { ...runOf(trial.label), status: 'FAILED', error: { code: 'OUTCOME_UNKNOWN' } };

test.each([
  ['a lost run', 'runsOf', [], 'has 0 runs'],
  ['a second run', 'runsOf', [runOf(trial.label), runOf(trial.label)], 'has 2 runs'],
  ['a stuck run', 'runsOf', [{ ...runOf(trial.label), status: 'RUNNING' }], 'is stuck'],
  ["another trial's data", 'runsOf', [{ ...runOf('chaos-8-trial'), id: trial.label }], 'in its run'],
  ['a call that was never made', 'callsOf', [], 'in its calls'],
  ['a call made again without a kill', 'repeatsOf', 1, 'nothing was killed'],
  ['an unknown outcome without a kill', 'runsOf', [UNKNOWN], 'in its run'],
  ['a second row', 'deliveriesOf', 2, 'delivered 2 times'],
  ['a missing row', 'deliveriesOf', 0, 'never delivered'],
  ['a wrong answer', 'replyTo', { runId: trial.label, status: 500 }, 'in its answer'],
  ['an id of no run', 'replyTo', { runId: 'another', status: 202 }, 'not stored'],
])('the chaos run would notice %s', (_, source, seen, fault) => {
  const spoiled = {
    ...CALM,
    [source]: (...args) => (args.includes(trial.label) ? seen : CALM[source](...args)),
  };
  expect([judge([trial], CALM), judge([trial], spoiled)]).toEqual([[], [expect.stringContaining(fault)]]);
});

test('a kill excuses an unknown outcome and a repeated call, but never a second row', () => {
  const seen = (rows) => ({ ...CALM, runsOf: () => [UNKNOWN], repeatsOf: () => 1, deliveriesOf: () => rows });
  expect([0, 1, 2].map((rows) => judge([{ ...trial, amongKills: true }], seen(rows)).length)).toEqual([
    0, 0, 1,
  ]);
});
