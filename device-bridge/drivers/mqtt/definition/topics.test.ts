import { expect, test } from 'vitest';
import { filterFault, matchesFilter } from './topics';

test.for([
  ['a/+/c', 'a/b/c', true],
  ['a/+/c', 'a//c', true],
  ['a/+', 'a/b/c', false],
  ['a/+', 'a', false],
  ['a/#', 'a', true],
  ['a/#', 'ab', false],
  ['#', '$SYS/uptime', false],
  ['$SYS/#', '$SYS/uptime', true],
  ['$share/group/a/+', 'a/b', true],
])('%s against %s is %s', ([filter, topic, matches]) => {
  expect(filterFault(filter)).toBeUndefined();
  expect(matchesFilter(filter, topic)).toBe(matches);
});

test.for(['', 'a/b#', 'a+/b', 'a/#/b', '$share/group', '$share//a', 'a\0', 'a\ud800'])(
  '%j is no filter',
  (filter) => {
    expect(filterFault(filter)).toEqual(expect.any(String));
  },
);
