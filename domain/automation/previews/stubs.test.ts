import { expect, test } from 'vitest';
import { MemoryFiles } from '@/domain/resources/files/memory-files';
import { compileProcess } from '@/engine/compile/compile-process';
import { Cancellation } from '@/engine/flow/cancellation';
import { localHost, runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { isObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { ORDER_PAGE, pdfOf } from '@/testing/documents';
import { graph, single } from '@/testing/graph';
import { compose } from '@/testing/mail/mails';
import { singletons } from '@/testing/memory';
import { stubKindOf, TEST_RUNNERS, withStubs } from './stubs';

const DEFINITIONS = [...NODE_DEFINITIONS.values()];
const INPUT = {
  id: 'recA1',
  number: 7,
  lines: [{ sku: 'A', qty: 2, price: 3 }],
  sender: 'buyer@example.com',
  email: 'buyer@example.com',
  pallets: [{ EPC: '30' }],
  records: ['recA1'],
};
const FILES = {
  'order.csv': Buffer.from('Quantity,Due\n2,2026-03-05\n'),
  'order.pdf': await pdfOf([ORDER_PAGE]),
  'order.eml': Buffer.from(await compose()),
};

/** Tests a node's example with effects held back. Every service but the run's own files notes its calls and refuses. */
async function heldBackTest({ type, example, nature }) {
  const file = nature === 'trigger' ? graph({ it: [type, example] }, []) : single(type, example);
  const process = withStubs(compileProcess(file, NODE_DEFINITIONS), new Map(), false);
  const calls = [];
  const refusing = (name) =>
    new Proxy(() => {}, {
      get: (_, method) => refusing(`${name}.${String(method)}`),
      apply() {
        calls.push(name);
        throw new StepError('NETWORK', `${name} was called.`);
      },
    });
  const store = new MemoryFiles();
  const own = { files: store, singletons, offload: undefined };
  const services = new Proxy(own, { get: (_, name) => (name in own ? own[name] : refusing(String(name))) });
  const files = await Promise.all(
    Object.entries(FILES).map(([name, content]) => store.write({ name, content })),
  );
  const facts = { id: 'run', organizationId: 'acme', startedAt: 0, input: { value: INPUT, files } };
  const journal = new MemoryJournal();
  const run = { process, facts, journal, runners: TEST_RUNNERS, services, now: Date.now };
  await runLocally(run, new Cancellation(), localHost(run));
  const step = await journal.read({ node: 'it', path: [] });
  return {
    calls,
    step,
    request: journal.requestOf(step),
    isHeldBack: stubKindOf(process.nodes.get('it')) === 'held back',
  };
}

test.for(DEFINITIONS)(
  'a held-back test of $type dials nothing, and shows any request',
  async (definition) => {
    const { calls, step, request } = await heldBackTest(definition);
    expect(calls).toEqual([]);
    // An effect that fails early has not shown what it would go on to dial. Give its example what it needs, above.
    if (definition.nature === 'effect') expect(step).toMatchObject({ status: 'succeeded', error: null });
    expect(isObject(request)).toBe(definition.reachesOut === true);
  },
);

test.for(['code', 'email.parse', 'ocr', 'table.read', 'table.write'])(
  '%s works on what the test has, so it is not held back',
  async (type) => {
    expect(await heldBackTest(NODE_DEFINITIONS.get(type))).toMatchObject({ isHeldBack: false });
  },
);

const DOCUMENTED_FIELDS = /^(?:A list of )?`\{ (.+?) \}`/;

test.for(DEFINITIONS.filter(({ reachesOut, nature }) => reachesOut || nature === 'pause'))(
  'a held-back $type gives the fields that its reference names, and not those of its input',
  async (definition) => {
    const { value } = (await heldBackTest(definition)).step.output;
    const [, fields] = DOCUMENTED_FIELDS.exec(definition.output) ?? [];
    if (fields) expect(Object.keys([value].flat()[0]).sort()).toEqual(fields.split(', ').sort());
    else if (!/^(The|Its) input/.test(definition.output)) expect(value).not.toEqual(INPUT);
  },
);

test.for([
  ['approval', { input: INPUT, decision: 'approved', values: { door: null } }],
  ['sql.enrich', { ...INPUT, customer: {} }],
  ['subprocess', { bin: null }],
  ['wait', INPUT],
])('a held-back %s has its input and its own fields where a run has them', async ([type, expected]) => {
  expect((await heldBackTest(NODE_DEFINITIONS.get(type))).step.output.value).toMatchObject(expected);
});
