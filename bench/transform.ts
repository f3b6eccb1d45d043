// Filters, sorts and projects rows through a whole in-memory run. `npm run bench` starts it.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { MemoryFiles } from '@/domain/resources/files/memory-files';
import { openNetwork } from '@/domain/resources/outbound/network';
import { readAllowances } from '@/domain/resources/outbound/policy';
import { compileProcess } from '@/engine/compile/compile-process';
import { runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import type { Json } from '@/lib/json';
import { Singletons } from '@/lib/singletons';
import { grouped } from '@/model/limits';
import type { RunFacts } from '@/model/run';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { NODE_RUNNERS } from '@/nodes/runners';

const singletons = new Singletons();

const SIZES = [10_000, 100_000];
const ROUNDS = 5;
const MEGABYTE = 1024 * 1024;

type Row = { id: number; sku: string; qty: number; price: number; status: string };

interface Sample {
  /** Of the process's first run, before anything is compiled. */
  coldMs: number;
  warmMs: number;
  /** How far the first run raised the process's peak resident memory. */
  megabytes: number;
}

const steps = [
  { op: 'filter', when: 'status == "open" && qty > 0' },
  { op: 'sort', by: [{ field: 'price', desc: true }, { field: 'sku' }] },
  { op: 'project', keep: ['id', 'sku', 'price'] },
];
const file: Json = JSON.parse(
  JSON.stringify({
    format: 1,
    name: 'Transform',
    nodes: [
      { id: 'start', type: 'trigger.manual' },
      { id: 'shape', type: 'transform', config: { steps } },
    ],
    edges: [{ from: 'start', to: 'shape' }],
  }),
);

function rowsOf(length: number): Row[] {
  return Array.from({ length }, (_, id) => ({
    id,
    sku: `SKU-${(id * 7_919) % 10_007}`,
    qty: id % 50,
    price: ((id * 104_729) % 20_011) / 100,
    status: id % 10 === 3 ? 'shut' : 'open',
  }));
}

function expected(rows: Row[]): Json {
  return rows
    .filter(({ status, qty }) => status === 'open' && qty > 0)
    .sort((a, b) => b.price - a.price || Number(a.sku > b.sku) - Number(a.sku < b.sku))
    .map(({ id, sku, price }) => ({ id, sku, price }));
}

async function timedRun(rows: Row[]): Promise<{ ms: number; output: Json }> {
  const facts: RunFacts = {
    id: 'run',
    organizationId: 'organization',
    processId: 'process',
    processName: 'Transform',
    triggerType: 'manual',
    startedAt: Date.now(),
    input: { value: rows, files: [] },
    request: null,
  };
  const network = openNetwork({ allowed: readAllowances(''), reserved: [], ownAddresses: [] });
  const context = {
    process: compileProcess(file, NODE_DEFINITIONS),
    facts,
    journal: new MemoryJournal(),
    runners: NODE_RUNNERS,
    services: { network, singletons, files: new MemoryFiles() },
    now: Date.now,
  };
  const start = performance.now();
  const { output, error } = await runLocally(context);
  const ms = performance.now() - start;
  await network.close();
  assert.equal(error, null);
  return { ms, output };
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

async function sample(size: number): Promise<Sample> {
  const rows = rowsOf(size);
  const peakBefore = process.resourceUsage().maxRSS;
  const cold = await timedRun(rows);
  const megabytes = ((process.resourceUsage().maxRSS - peakBefore) * 1024) / MEGABYTE;
  assert.deepEqual(cold.output, expected(rows));
  const warm: number[] = [];
  for (let round = 0; round < ROUNDS; round += 1) warm.push((await timedRun(rowsOf(size))).ms);
  return { coldMs: cold.ms, warmMs: median(warm), megabytes };
}

/** Each sample has a process to itself, and the sizes alternate, so that a busy spell slows both. */
function compare(): void {
  const script = [...process.execArgv, import.meta.filename];
  const rounds = Array.from({ length: ROUNDS }, () =>
    SIZES.map(
      (size): Sample =>
        JSON.parse(execFileSync(process.execPath, [...script, String(size)], { encoding: 'utf8' })),
    ),
  );
  process.stdout.write(`Medians of ${ROUNDS} processes, for ${SIZES.map(grouped).join(' and ')} rows:\n`);
  const measures = { coldMs: 'first run, ms', warmMs: 'later runs, ms', megabytes: 'added peak memory, MB' };
  for (const [measure, label] of Object.entries(measures) as [keyof Sample, string][]) {
    const [small = 0, large = 0] = SIZES.map((_, at) =>
      median(rounds.map((round) => round[at]?.[measure] ?? 0)),
    );
    process.stdout.write(
      `${label}: ${small.toFixed(1)} and ${large.toFixed(1)}, ${(large / small).toFixed(1)} times\n`,
    );
  }
}

const [, , size] = process.argv;
if (size) process.stdout.write(JSON.stringify(await sample(Number(size))));
else compare();
