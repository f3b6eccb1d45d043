import { expect, test } from 'vitest';
import { EventQueue } from './event-queue';

const read = (deviceId, at) => ({ id: `${at}`, deviceId, event: 'tagread', payload: {}, at });
const BYTES_EACH = 152;

function lossesOf(queue) {
  const losses = [];
  queue.losses.drain((loss) => losses.push(loss));
  return losses;
}

test("a quiet device's event does not wait behind a flood, and each device's events keep their order", () => {
  const queue = new EventQueue(1_000 * BYTES_EACH);
  for (let at = 0; at < 500; at += 1) queue.push(read('flood', at));
  queue.push(read('quiet', 500));
  const taken = queue.take(10);
  expect(taken.map(({ at }) => at)).toEqual([0, 1, 2, 3, 4, 500]);

  while (!queue.isEmpty) taken.push(...queue.take(7));
  expect(taken.filter(({ deviceId }) => deviceId === 'flood').map(({ at }) => at)).toEqual([
    ...Array(500).keys(),
  ]);
  expect(lossesOf(queue)).toEqual([]);
});

test('when it is full, only the device that floods loses events, and they are counted once', () => {
  const queue = new EventQueue(10 * BYTES_EACH);
  queue.push(read('quiet', 0));
  for (let at = 1; at <= 100; at += 1) queue.push(read('flood', at));
  expect(queue.take(100).map(({ at }) => at)).toEqual([0, 92, 93, 94, 95, 96, 97, 98, 99, 100]);
  expect([lossesOf(queue), lossesOf(queue)]).toEqual([
    [{ deviceId: 'flood', count: 91, from: 1, to: 91 }],
    [],
  ]);
});
