import { expect, test } from 'vitest';
import { graph } from '@/testing/graph';
import { layOut } from './auto-layout';
import { routeOf, toFlowEdges } from './flow-parts';
import { cardSize } from './geometry';

test.each([
  ['false', 'true', 1],
  ['true', 'false', -1],
])('an edge from %s goes around the card that it skips, on its own side', (skipping, other, side) => {
  const file = graph({ large: ['if'], note: ['log'], post: ['http'] }, [
    `start > large:${other} > note > post`,
    `large:${skipping} > post`,
  ]);
  const detours = toFlowEdges(file, []).filter(({ data }) => data.lane);
  expect(detours).toMatchObject([{ source: 'large', target: 'post', data: { lane: { side } } }]);

  const [{ data }] = detours;
  const { width } = cardSize();
  const middle = layOut(file).get('note').x + width / 2;
  expect(side * (data.lane.x - middle)).toBeGreaterThan(width / 2);
  const [path] = routeOf({ data, sourceX: middle, sourceY: 0, targetX: middle, targetY: 200 });
  expect(path).toContain(`${data.lane.x},16 V`);
});
