// Turns a reader's bytes into events, through the whole driver and on one core.
import assert from 'node:assert/strict';
import { duplexPair } from 'node:stream';
import { encodeMessage } from '@/device-bridge/drivers/llrp/codec/encode';
import { openSession } from '@/device-bridge/drivers/llrp/driver';
import { SimulatedReader } from '@/device-bridge/drivers/llrp/simulator/simulated-reader';
import { grouped } from '@/model/limits';

const READS = 500_000;
const TAGS = 500;
const CHUNK_BYTES = 16 * 1024;

const reader = new SimulatedReader({ tags: TAGS, readsPerSecond: 0, moveEveryMs: 0 });
const reports = reader.epcs.map((EPC, id) =>
  encodeMessage('RO_ACCESS_REPORT', id, {
    TagReportData: [
      {
        EPC_96: { EPC },
        AntennaID: { AntennaID: 1 },
        PeakRSSI: { PeakRSSI: -52 },
        FirstSeenTimestampUTC: { Microseconds: Date.now() * 1_000 },
        TagSeenCount: { TagCount: 1 },
      },
    ],
  }),
);
const bytes = Buffer.concat(Array(READS / TAGS).fill(Buffer.concat(reports)));

const counts = { single: 0, batched: 0 };
const [near, far] = duplexPair();
reader.serve(far);
const session = await openSession(near, {
  address: { host: '', port: 0 },
  settings: {},
  dialer: null,
  signal: new AbortController().signal,
  memory: {},
  warn: assert.fail,
  emit(event, { tags }) {
    if (event === 'tagread') counts.single += 1;
    else for (const { readCount } of tags) counts.batched += readCount;
  },
});

const before = process.cpuUsage();
for (let at = 0; at < bytes.length; at += CHUNK_BYTES) near.push(bytes.subarray(at, at + CHUNK_BYTES));
await session.close();
const { user, system } = process.cpuUsage(before);
reader.switchOff();

assert.deepEqual(counts, { single: READS, batched: READS });
process.stdout.write(
  `LLRP: ${grouped(Math.round((READS * 1e6) / (user + system)))} reads for each second of processor time\n`,
);
