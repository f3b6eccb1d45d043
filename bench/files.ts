// Reads a long CSV file in a durable run, and sends a large upload to a webhook, on a real `millrace start`.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { graph, single } from '@/testing/graph';
import { startInstallation } from '@/testing/installation';

const ROWS = 100_000;
const ROUNDS = 3;
const UPLOAD_MEGABYTES = 100;

function megabytesOf(pid: number, figure: 'VmRSS' | 'VmHWM'): number {
  return (
    Number(new RegExp(`${figure}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024
  );
}

await using installation = await startInstallation();
const api = await installation.createOrganization();

async function runWith(process: object, file: File) {
  const body = new FormData();
  body.set('file', file);
  const runId = (await api.post(process, body)).headers.get('x-run-id');
  const query = `query ($runId: ID!) {
    run(id: $runId) { output createdAt finishedAt files { url } step(node: "read") { startedAt finishedAt } }
  }`;
  for (;;) {
    const { run } = await api.graphql(query, { runId });
    if (run.finishedAt) return run;
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
}

function secondsBetween(start: string, end: string): number {
  return (Date.parse(end) - Date.parse(start)) / 1000;
}

async function measureCsv(): Promise<object> {
  const lines = Array.from(
    { length: ROWS },
    (_, n) => `${n},SKU-${n % 977},"Bolt, M${n % 20}",${n % 10},2026-03-05`,
  );
  const file = new File([['id,sku,name,qty,due', ...lines].join('\r\n')], 'stock.csv');
  const nodes = {
    read: ['table.read', { columns: [{ name: 'qty', type: 'number' }] }],
    total: ['set', { json: { qty: '{{ sum(pluck($input, "qty")) }}' }, include: 'none' }],
  };
  const process = await api.push(graph(nodes, ['start > read > total']));
  const stepSeconds: number[] = [];
  const runSeconds: number[] = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    const { output, step, createdAt, finishedAt } = await runWith(process, file);
    assert.deepEqual(output, { qty: ROWS * 4.5 });
    stepSeconds.push(secondsBetween(step.startedAt, step.finishedAt));
    runSeconds.push(secondsBetween(createdAt, finishedAt));
  }
  return { rows: ROWS, fileMegabytes: Number((file.size / 2 ** 20).toFixed(1)), stepSeconds, runSeconds };
}

async function measureUpload(): Promise<object> {
  const process = await api.push(single('log'));
  const bytes = randomBytes(UPLOAD_MEGABYTES * 2 ** 20);
  await runWith(process, new File(['to load the code'], 'small.txt'));
  const { web } = installation.pids();
  // Makes Linux forget the peak so far.
  writeFileSync(`/proc/${web}/clear_refs`, '5');
  const before = megabytesOf(web, 'VmRSS');
  const startedAt = performance.now();
  const { files } = await runWith(process, new File([bytes], 'large.bin'));
  const seconds = Math.round(performance.now() - startedAt) / 1000;
  const addedMegabytes = Math.round(megabytesOf(web, 'VmHWM') - before);

  const stored = await (await fetch(files[0].url, { headers: api.credentials })).bytes();
  const hashOf = (content: Uint8Array): string => createHash('sha256').update(content).digest('hex');
  assert.equal(hashOf(stored), hashOf(bytes));
  return { uploadMegabytes: UPLOAD_MEGABYTES, seconds, addedMegabytes };
}

for (const measure of [measureUpload, measureCsv])
  process.stdout.write(`${JSON.stringify(await measure())}\n`);
