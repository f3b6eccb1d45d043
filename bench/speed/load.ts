import { isDeepStrictEqual } from 'node:util';
import { Pool } from 'undici';
import { percentile } from '../measuring/percentile';

export interface Target {
  url: string;
  headers?: Record<string, string>;
}

/** Each connection sends its next order when the last is answered. A wrong answer ends the benchmark. */
export async function sendOrders({ url, headers }: Target, connections: number, seconds: number) {
  const { origin, pathname: path } = new URL(url);
  const pool = new Pool(origin, { connections });
  const request = { path, method: 'POST', headers: { ...headers, 'content-type': 'application/json' } };
  const latencies: number[] = [];
  const startedAt = performance.now();
  let lastId = 0;

  async function keepSending(): Promise<void> {
    while (performance.now() - startedAt < seconds * 1000) {
      const id = ++lastId;
      const qty = 2 + (id % 2);
      const sentAt = performance.now();
      const reply = await pool.request({ ...request, body: JSON.stringify({ id, qty, price: 19.5 }) });
      const text = await reply.body.text();
      latencies.push(performance.now() - sentAt);
      const expected = { id, total: qty * 19.5, tier: qty === 3 ? 'high' : 'low' };
      if (reply.statusCode !== 200 || !isDeepStrictEqual(JSON.parse(text), expected))
        throw new Error(`${url} answered order ${id} with ${reply.statusCode}: ${text.slice(0, 200)}`);
    }
  }

  try {
    await Promise.all(Array.from({ length: connections }, keepSending));
  } finally {
    await pool.destroy();
  }
  const perSecond = Math.round((latencies.length / (performance.now() - startedAt)) * 1000);
  return {
    runs: latencies.length,
    perSecond,
    p50: percentile(latencies, 0.5),
    p99: percentile(latencies, 0.99),
  };
}
