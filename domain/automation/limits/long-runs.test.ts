import { expect, test } from 'vitest';
import { compileProcess } from '@/engine/compile/compile-process';
import { localHost, runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { NODE_RUNNERS } from '@/nodes/runners';
import { gives, graph } from '@/testing/graph';
import { LongRuns } from './long-runs';
import { Throttle } from './throttle';

const file = graph(
  { each: ['loop', { items: '{{ $input }}', concurrency: 4 }], copy: gives({ item: '{{ $item }}' }) },
  ['start > each:each > copy'],
);
const process = compileProcess(file, NODE_DEFINITIONS);

test("an organization's long runs queue, and hold up neither its short ones nor another's", async () => {
  const throttle = new Throttle(2);
  const longRuns = new LongRuns(throttle);
  const journals = [];
  async function run(organizationId, length) {
    const journal = new MemoryJournal();
    journals.push(journal);
    const value = Array.from({ length }, (_, item) => item);
    const facts = { organizationId, input: { value, files: [] } };
    const context = { process, facts, journal, runners: NODE_RUNNERS, services: {}, now: Date.now };
    using host = longRuns.cap(context, localHost(context));
    expect((await runLocally(context, undefined, host)).output).toEqual(value.map((item) => ({ item })));
    return journals.filter(({ steps }) => steps.length > 1_000).length;
  }

  await throttle.enter('quiet');
  const flood = Array.from({ length: 5 }, () => run('noisy', 6_000));
  // Each gives how many runs had been let past their first thousand steps when it ended.
  const [short, other] = await Promise.all([run('noisy', 10), run('quiet', 1_100)]);
  expect(short).toBeLessThanOrEqual(3);
  expect(other).toBeLessThanOrEqual(3);
  expect(Math.max(...(await Promise.all(flood)))).toBe(6);
});
