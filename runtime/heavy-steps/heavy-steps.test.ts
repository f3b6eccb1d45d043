import { expect, test, vi } from 'vitest';
import { TEST_RUNNERS, withStubs } from '@/domain/automation/previews/stubs';
import { compileProcess } from '@/engine/compile/compile-process';
import { runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { readNumber } from '@/lib/long-number';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { gives, graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { runFile } from '@/testing/memory';
import { buildCommands } from '../../cli/bootstrap/build.mjs';
import { openHeavyStepPool } from './pool';

await buildCommands();
const pool = openHeavyStepPool();

const list = Array.from({ length: 300 }, (_, n) => n);
const HEAVY = 'count($trigger.list, count($trigger.list, true) > 0)';

/** So fast that any step of some size seems slow. */
function fastClock() {
  let time = performance.now();
  return vi.spyOn(performance, 'now').mockImplementation(() => {
    time += 20;
    return time;
  });
}

/** Runs a file in place, and again on that clock. */
async function compare(file, input = { list }) {
  const outcomeOf = ({ status, output, error, steps }) => ({
    run: { status, output, error },
    steps: Object.values(steps).map(({ node, output, ports, logs, details, attempts }) => [
      ...[node, output, ports, details, attempts],
      logs.map(({ message }) => message),
    ]),
  });
  const inPlace = outcomeOf(await runFile(file, input));
  using _clock = fastClock();
  const offload = vi.fn(pool);
  expect(outcomeOf(await runFile(file, input, { services: { offload } }))).toEqual(inPlace);
  return { ...inPlace.run, offloaded: offload.mock.calls.map(([{ given }]) => given.step.node) };
}

test('a heavy step is taken in another process, sees all that it would here, and gives the same', async () => {
  const file = graph(
    {
      light: gives({ dock: 7 }),
      keep: ['variable', { name: 'shift', value: 'late' }],
      each: ['loop', { items: '{{ ["a"] }}' }],
      note: ['log', { message: `{{ ${HEAVY} }} pallets` }],
      check: ['if', { when: `${HEAVY} > 0` }],
      sum: gives({ seen: `{{ [${HEAVY}, light.dock, $item, variables.shift, $execution.id] }}` }),
    },
    ['start > light > keep > each:each > note > check:true > sum'],
  );
  expect(await compare(file)).toMatchObject({
    output: [{ seen: [300, 7, 'a', 'late', 'run-1'] }],
    offloaded: ['note', 'check', 'sum'],
  });
});

test("after one heavy step, its node's next steps of some size are offloaded untimed, and small ones stay", async () => {
  const pairs = '{{ count($item, count($item, true) > 0) }}';
  const file = graph({ each: ['loop', { items: '{{ $input }}' }], sum: gives({ pairs }) }, [
    'start > each:each > sum',
  ]);
  using clock = fastClock();
  const offload = vi.fn((step, signal) => {
    clock.mockReturnValue(performance.now());
    return pool(step, signal);
  });
  const { output } = await runFile(file, [list, [1], list], { services: { offload } });
  expect(output).toEqual([{ pairs: 300 }, { pairs: 1 }, { pairs: 300 }]);
  expect(offload.mock.calls.map(([{ given }]) => given.step.path)).toEqual([[0], [2]]);
});

test('long numbers go there and come back with every digit', async () => {
  const file = single(...gives({ ids: `{{ [${HEAVY}, id, id + 1] }}` }));
  const { output, offloaded } = await compare(file, { list, id: readNumber('7300000000000000123') });
  expect(JSON.stringify(output)).toBe('{"ids":[300,7300000000000000123,7300000000000000124]}');
  expect(offloaded).toEqual(['it']);
});

test('it fails in the same words', async () => {
  expect(await compare(single(...gives({ sum: `{{ ${HEAVY} * [] }}` })))).toMatchObject({
    error: { code: 'EXPRESSION', message: expect.stringContaining('line 1') },
    offloaded: ['it'],
  });
});

test('it may still pass on an input that is larger than any output', async () => {
  const input = { list, note: 'a'.repeat(11_000_000) };
  const file = graph({ it: ['if', { when: `${HEAVY} > 0` }], end: gives({}) }, ['start > it:true > end']);
  expect(await compare(file, input)).toMatchObject({ status: 'succeeded', offloaded: ['it'] });
});

test("a request's heavy fields are evaluated there, and it is sent from here, once", async () => {
  await using target = await startTarget();
  const call = (count) => [
    'http',
    { method: 'POST', url: `${target.url}/{{ ${count} }}`, body: { id: '{{ $trigger.id }}' } },
  ];
  const file = graph({ light: call('1'), heavy: call(HEAVY), wrong: call(`${HEAVY} * []`) }, [
    'start > light > heavy > wrong',
  ]);
  using _clock = fastClock();
  const offload = vi.fn(pool);
  const id = readNumber('7300000000000000123');
  const { error } = await runFile(file, { list, id }, { services: { offload } });
  expect(offload.mock.calls.map(([{ given }]) => given.step.node)).toEqual(['heavy', 'wrong']);
  expect(target.calls.map(({ url, body }) => `${url} ${body}`)).toEqual([
    '/1 {"id":7300000000000000123}',
    '/300 {"id":7300000000000000123}',
  ]);
  expect(error).toMatchObject({ node: 'wrong', code: 'EXPRESSION' });
});

test('a held-back request is offloaded too, and a block that fails in a comment shifts no value', async () => {
  const query = `SELECT /* {{ 1 / 0 }} */ {{ ${HEAVY} }}, {{ 7 }}`;
  const compiled = compileProcess(single('sql', { connection: 'ERP', query }), NODE_DEFINITIONS);
  const process = withStubs(compiled, new Map(), false);
  const facts = { id: 'run', organizationId: 'acme', input: { value: { list }, files: [] } };
  const journal = new MemoryJournal();
  const offload = vi.fn(pool);
  using _clock = fastClock();
  await runLocally({ process, facts, journal, runners: TEST_RUNNERS, services: { offload }, now: Date.now });
  expect(offload).toHaveBeenCalledOnce();
  expect(journal.requestOf({ node: 'it', path: [] })).toMatchObject({ values: [null, 300, 7] });
});
