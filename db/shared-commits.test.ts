import { expect, test } from 'vitest';
import { SharedCommits } from './shared-commits';

test('a commit holds one organization only, and a bad item fails alone', async () => {
  const committed = [];
  const commits = new SharedCommits(async (organizationId, items) => {
    if (items.includes('bad')) throw new Error('Refused.');
    committed.push([organizationId, ...items].join(' '));
    return items.map((item) => item.toUpperCase());
  });
  const given = ['north a', 'south b', 'north bad', 'south c', 'north d'];
  const results = await Promise.allSettled(given.map((each) => commits.add(...each.split(' '))));
  expect(results.map(({ value, reason }) => value ?? reason.message)).toEqual([
    'A',
    'B',
    'Refused.',
    'C',
    'D',
  ]);
  expect(committed.sort()).toEqual(['north a', 'north d', 'south b c']);
});

test('an outage fails the batch once, without trying each item', async () => {
  let tries = 0;
  const commits = new SharedCommits(async () => {
    tries += 1;
    throw Object.assign(new Error('Away.'), { code: 'ECONNREFUSED' });
  });
  const results = await Promise.allSettled([commits.add('north', 1), commits.add('north', 2)]);
  expect(results.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(tries).toBe(1);
});
