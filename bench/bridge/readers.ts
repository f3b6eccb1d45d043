import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { type Simulator, startSimulator } from '@/device-bridge/drivers/llrp/simulator/simulator';
import { epcOf } from '@/testing/dock-door';
import { until } from '../measuring/until';

// The readers' side of bench/bridge.ts, in a process of its own. It is told what to do, and sends back what it saw.

export interface Order {
  kind: 'flood' | 'answer';
  readers: number;
  readsPerSecond: number;
  seconds: number;
}

const TICK_MS = 5;
const WARM_UP_SECONDS = 5;

/** Calls `read` by the clock, whatever has become of the earlier reads. */
async function pace(perSecond: number, seconds: number, read: (serial: number) => void): Promise<void> {
  const [start, total] = [performance.now(), perSecond * seconds];
  for (let serial = 0; serial < total; await setTimeout(TICK_MS)) {
    const due = Math.min(total, ((performance.now() - start) * perSecond) / 1_000);
    while (serial < due) read(serial++);
  }
}

async function flood(readers: Simulator[], { readsPerSecond, seconds }: Order): Promise<object> {
  const start = performance.now();
  let sent = 0;
  await pace(readsPerSecond, seconds, (serial) => {
    if (readers[serial % readers.length]?.sendRead({ epc: epcOf(serial) })) sent += 1;
  });
  return { sent, seconds: (performance.now() - start) / 1_000 };
}

/** A read's antenna comes back as the output's pin, and the reads of one antenna are answered in their order. */
async function answer([reader]: Simulator[], { readsPerSecond, seconds }: Order): Promise<object> {
  const waiting: number[][] = [[], [], [], []];
  const delaysMs: number[] = [];
  reader?.on('gpo', (pin) => delaysMs.push(performance.now() - (waiting[pin - 1]?.shift() ?? Number.NaN)));
  for (const length of [WARM_UP_SECONDS, seconds]) {
    delaysMs.length = 0;
    await pace(readsPerSecond, length, (serial) => {
      waiting[serial % 4]?.push(performance.now());
      if (!reader?.sendRead({ epc: epcOf(serial), antenna: (serial % 4) + 1 }))
        throw new Error('It is not reading.');
    });
    await until('no read waits', () => waiting.every((reads) => reads.length === 0), TICK_MS);
  }
  return { delaysMs, sent: reader?.readsSent };
}

const order: Order = JSON.parse(process.argv[2] ?? '');
const readers = await Promise.all(
  Array.from({ length: order.readers }, () => startSimulator({ tags: 0, readsPerSecond: 0 })),
);
process.send?.(readers.map(({ port }) => port));
await once(process, 'message');
await until('every reader reads', () => readers.every(({ isReading }) => isReading), TICK_MS);
process.send?.(await (order.kind === 'flood' ? flood : answer)(readers, order));
await once(process, 'disconnect');
await Promise.all(readers.map((reader) => reader.close()));
