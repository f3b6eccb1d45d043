import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { startSimulator } from '@/device-bridge/drivers/llrp/simulator/simulator';

// In a process of their own, so that making the reads does not hold up the measuring.

export interface Order {
  readers: number;
  items: number;
  readsPerSecond: number;
  seconds: number;
  /** After the first round, one read in this many finds its item at the next antenna. */
  movesOneIn: number;
}

/** A move, told as its read is sent. */
export interface Move {
  epc: string;
  antenna: number;
  sentAt: number;
}

const order: Order = JSON.parse(process.argv[2] ?? '');
const readers = await Promise.all(
  Array.from({ length: order.readers }, () =>
    startSimulator({ tags: [], readsPerSecond: 0, moveEveryMs: 0 }),
  ),
);
process.send?.(readers.map(({ port }) => port));
await once(process, 'message');

const antennas = new Uint8Array(order.items).fill(1);
const started = performance.now();
let [sent, moves] = [0, 0];
for (const total = order.readsPerSecond * order.seconds; sent < total; await setTimeout(5)) {
  const due = Math.min(total, ((performance.now() - started) * order.readsPerSecond) / 1_000);
  for (; sent < due; sent += 1) {
    const [round, item] = [Math.floor(sent / order.items), sent % order.items];
    const epc = `3074257BF7194E40${item.toString(16).toUpperCase().padStart(8, '0')}`;
    if (round > 0 && (item + round) % order.movesOneIn === 0) {
      antennas[item] = 2;
      moves += 1;
      process.send?.({ epc, antenna: 2, sentAt: Date.now() } satisfies Move);
    }
    if (!readers[item % order.readers]?.sendRead({ epc, antenna: antennas[item] ?? 1 }))
      throw new Error('A reader was not reading.');
  }
}
process.send?.({ sent, moves, seconds: (performance.now() - started) / 1_000 });
