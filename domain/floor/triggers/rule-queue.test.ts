import { expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { openHeavyRulePool } from '@/runtime/heavy-steps/pool';
import { buildCommands } from '../../../cli/bootstrap/build.mjs';
import { RuleQueue } from './rule-queue';
import { verdictOn } from './rules';

await buildCommands();
const pool = openHeavyRulePool();
const letters = (length) => `split(padLeft("", ${length}, "a"), "")`;
const costing = (length) => `count(${letters(length)}, count(${letters(length)}, true) > 0) > 0`;

function setUp() {
  const offloaded = [];
  const matches = [];
  const queue = new RuleQueue((checks, asker) => {
    offloaded.push(asker.organizationId);
    return pool(checks, asker);
  });
  const offer = (organizationId, rules, signal = new AbortController().signal) =>
    queue.forEachMatch(
      { organizationId, signal },
      rules.map((rule) => ({ rule })),
      async ({ rule }, match) => void matches.push({ organizationId, ...rule.input, ...match }),
    );
  return { offer, offloaded, matches };
}

const numbered = (count, when) => Array.from({ length: count }, (_, n) => ({ input: { n }, when }));

test.each([
  ['one heavy rule', 4, 700],
  ['many costly ones', 1_000, 60],
])('%s: offloaded, with no event lost or reordered, while others go ahead', async (_name, count, length) => {
  const { offer, offloaded, matches } = setUp();
  const noisy = offer('noisy', numbered(count, `${costing(length)} && n % 2 == 1`));
  await offer('quiet', numbered(1, 'n == 0'));
  expect(matches.length).toBeLessThan(count / 2);
  await noisy;
  expect(matches.filter(({ organizationId }) => organizationId === 'noisy').map(({ n }) => n)).toEqual(
    Array.from({ length: count / 2 }, (_, at) => 2 * at + 1),
  );
  expect(new Set(offloaded)).toEqual(new Set(['noisy']));
});

test('an offloaded rule gives the key or the failure that it would have given here', async () => {
  const { offer, offloaded, matches } = setUp();
  const input = { serial: readNumber('18446744073709551615') };
  const rules = [
    { input, when: costing(700), repeatKey: 'serial' },
    { input, when: 'serial == 18446744073709551614' },
    { input, when: 'serial' },
  ];
  await offer('noisy', rules);
  expect(offloaded).not.toEqual([]);
  expect(matches).toMatchObject([verdictOn(rules[0]), verdictOn(rules[2])]);
  expect(matches[0].repeatKey).toContain('18446744073709551615');
  expect(matches[1].failure.message).toMatch(/^Field "when": A rule must give true or false/);
});

test('a bridge that stops does not wait for heavy rules', async () => {
  const stopping = new AbortController();
  const working = setUp().offer('noisy', numbered(1_000, costing(700)), stopping.signal);
  stopping.abort(new Error('Stopping.'));
  await expect(working).rejects.toThrow('Stopping.');
});
