import { expect, test } from 'vitest';
import { judge } from './verdict';

const job = { kind: 'call', size: 1, label: 'chaos-7-job' };

const runOf = (label) => ({ id: label, status: 'SUCCEEDED', steps: { first: { output: label } } });
const CALM = {
  runsOf: (_process, label) => [runOf(label)],
  callsOf: (label) => [`/${label}/first/`],
  replyTo: (label) => ({ runId: label, status: 200, body: label }),
};

test.each([
  ['a lost run', 'runsOf', [], 'has 0 runs'],
  ['a second run', 'runsOf', [runOf(job.label), runOf(job.label)], 'has 2 runs'],
  ['a stuck run', 'runsOf', [{ ...runOf(job.label), status: 'RUNNING' }], 'is stuck'],
  ["another job's data", 'runsOf', [{ ...runOf('chaos-8-job'), id: job.label }], 'in its run'],
  ['a call that was never made', 'callsOf', [], 'in its calls'],
  ['a wrong answer', 'replyTo', { runId: job.label, status: 500 }, 'in its answer'],
  ['an id of no run', 'replyTo', { runId: 'another', status: 202 }, 'not stored'],
])('the chaos run would notice %s', (_, source, seen, fault) => {
  const spoiled = {
    ...CALM,
    [source]: (...args) => (args.includes(job.label) ? seen : CALM[source](...args)),
  };
  expect([judge([job], CALM), judge([job], spoiled)]).toEqual([[], [expect.stringContaining(fault)]]);
});
