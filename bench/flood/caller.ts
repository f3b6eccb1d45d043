import { setTimeout } from 'node:timers/promises';
import { Pool } from 'undici';
import type { Flood, Tally } from './flood';

// The process that floods, apart from the one that measures. It ignores Retry-After, as a runaway caller would.

const { webhookUrl, key, connections, bodyBytes = 0 }: Flood = JSON.parse(process.argv[2]);
const { origin, pathname: path } = new URL(webhookUrl);
const pool = new Pool(origin, { connections });
const headers = { 'x-api-key': key, 'content-type': 'application/json' };
const body = Buffer.from(JSON.stringify({ id: 1, qty: 3, price: 19.5, note: 'a'.repeat(bodyBytes) }));
const tally: Tally = {};

async function outcomeOfCall(): Promise<string> {
  try {
    const response = await pool.request({ method: 'POST', path, headers, body });
    await response.body.dump();
    const isSilent = response.statusCode >= 400 && !response.headers['retry-after'];
    return `${response.statusCode}${isSilent ? ' without Retry-After' : ''}`;
  } catch (error) {
    await setTimeout(100);
    return String(error.code);
  }
}

async function keepCalling(): Promise<void> {
  for (;;) {
    const outcome = await outcomeOfCall();
    tally[outcome] = (tally[outcome] ?? 0) + 1;
  }
}

process.on('message', () => process.send(tally)).on('disconnect', () => process.exit());
process.send('ready');
for (let opened = 0; opened < connections; opened += 1) void keepCalling();
