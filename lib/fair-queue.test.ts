import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { FairQueue } from './fair-queue';

function queue(slots) {
  const queue = new FairQueue(slots);
  const running = new Map();
  return {
    add(name, signal = new AbortController().signal) {
      return queue.during(name[0], signal, () => new Promise((end) => running.set(name, end)));
    },
    async running() {
      await setImmediate();
      return [...running.keys()];
    },
    end(name) {
      running.get(name)();
      running.delete(name);
    },
  };
}

test('a busy organization leaves room for quiet ones, and the whole is bounded', async () => {
  const jobs = queue({ shared: 2, reserved: 2 });
  for (const name of ['a1', 'a2', 'a3', 'a4', 'b1', 'b2', 'c1', 'd1']) void jobs.add(name);
  expect(await jobs.running()).toEqual(['a1', 'a2', 'b1', 'c1']);
  jobs.end('a1');
  expect(await jobs.running()).toEqual(['a2', 'b1', 'c1', 'd1']);
  for (const name of ['b1', 'c1', 'd1']) jobs.end(name);
  expect(await jobs.running()).toEqual(['a2', 'b2']);
});

test('one who gives up waiting takes no slot', async () => {
  const jobs = queue({ shared: 1, reserved: 0 });
  const impatient = new AbortController();
  void jobs.add('a1');
  const leaving = jobs.add('a2', impatient.signal);
  void jobs.add('a3');
  impatient.abort(new Error('Too late'));
  await expect(leaving).rejects.toThrow('Too late');
  await jobs.running();
  jobs.end('a1');
  expect(await jobs.running()).toEqual(['a3']);
});

test('a key whose cap is lifted is served while another stays at its own', async () => {
  const caps = { small: 1, large: 2 };
  const queue = new FairQueue({ each: (key) => caps[key] });
  const [, release] = ['small', 'large', 'large'].map((key) => queue.tryTake(key));
  void queue.take('small');
  const waiting = [1, 2, 3].map(() => queue.take('large'));
  caps.large = 10;
  release();
  await Promise.all(waiting);
  expect([queue.usedBy('small'), queue.usedBy('large')]).toEqual([1, 4]);
});
