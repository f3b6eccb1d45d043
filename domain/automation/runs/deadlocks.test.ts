import { expect, test } from 'vitest';
import { findDeadlocked } from './deadlocks';

/** A run is named after its process. In `a1>b2`, `a1` has called `b2`, and the last of such a chain is held. */
function released(chains, limits) {
  const runs = chains.split(' ').flatMap((chain) =>
    chain.split('>').map((id, at, ids) => ({
      id,
      processId: id[0],
      held: at > 0 && at === ids.length - 1,
      caller: at > 0 ? { runId: ids[at - 1] } : null,
    })),
  );
  return findDeadlocked(runs, new Map(Object.entries(limits)))?.id;
}

test.for([
  ['two processes call each other', 'a1>b2 b1>a2', { a: 1, b: 1 }, 'b2'],
  ['three do, one through a process with no limit', 'a1>x1>b2 b1>c2 c1>a2', { a: 1, b: 1, c: 1 }, 'b2'],
  ['an older call only waits behind them', 'c1>a3 a1>b2 b1>a2', { a: 1, b: 1, c: 1 }, 'b2'],
  ['every slot of a higher limit waits', 'a1>b2 a3>b3 b1>a2', { a: 2, b: 1 }, 'b2'],
  ['a run with a slot can still end', 'a1>b2 a3 b1>a2', { a: 2, b: 1 }, undefined],
  ['calls go one way', 'a1>b2 b1>c2 c1', { a: 1, b: 1, c: 1 }, undefined],
  ['one of them is paused', 'a1>b2 b1>a2', { a: 1 }, undefined],
])('the run to let go when %s', ([, chains, limits, id]) => {
  expect(released(chains, limits)).toBe(id);
});
