import { expect, test } from 'vitest';
import { scaleFor } from './scale';

test.each([
  [[], [0, 1]],
  [
    [0, 2],
    [0, 1, 2],
  ],
  [[730], [0, 200, 400, 600, 800]],
  [[0.25], [0, 0.1, 0.2, 0.3]],
  [
    [-3, 12],
    [-5, 0, 5, 10, 15],
  ],
  [[-7], [-8, -6, -4, -2, 0]],
])('the axis for %j is %j', (values, expected) => {
  const { ticks, depthOf } = scaleFor(values);
  expect(ticks).toEqual(expected);
  expect([depthOf(ticks[0]), depthOf(ticks.at(-1))]).toEqual([expect.closeTo(100), expect.closeTo(0)]);
});
