import { execFileSync } from 'node:child_process';
import { Client, Connection } from '@temporalio/client';
import { graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startInstallation } from '@/testing/installation';
import { peakMegabytes } from '@/testing/peak-memory';
import { workflowIdOf } from '@/workflows/client';

const SIZES = [1_000, 10_000];
const CONCURRENCY = 16;

async function historyLengths(temporalPid: number, runId: string): Promise<number[]> {
  const port = /--port (\d+)/.exec(
    execFileSync('ps', ['-o', 'args=', '-p', String(temporalPid)]).toString(),
  )?.[1];
  const connection = await Connection.connect({ address: `127.0.0.1:${port}` });
  const lengths: number[] = [];
  for (let executionId: string | undefined; executionId !== ''; ) {
    const { events } = await new Client({ connection }).workflow
      .getHandle(workflowIdOf(runId), executionId)
      .fetchHistory();
    lengths.push(events?.length ?? 0);
    executionId = events?.[0]?.workflowExecutionStartedEventAttributes?.continuedExecutionRunId ?? '';
  }
  await connection.close();
  return lengths;
}

async function measure(size: number): Promise<object> {
  await using target = await startTarget(({ url }, response) => sendJson(response, Number(url.slice(1))));
  await using installation = await startInstallation();
  const api = await installation.createOrganization();
  const file = graph(
    {
      each: ['loop', { items: '{{ $input }}', concurrency: CONCURRENCY }],
      call: ['http', { url: `${target.url}/{{ $item }}` }],
      sum: ['respond', { body: '{{ sum(pluck($input, "data")) }}' }],
    },
    ['start > each:each > call', 'each:done > sum'],
  );
  const runId = await api.start(
    await api.push(file),
    Array.from({ length: size }, (_, n) => n),
  );

  let run = { output: null, createdAt: '', finishedAt: '' };
  while (!run.finishedAt) {
    await new Promise((resolve) => setTimeout(resolve, 500));
    ({ run } = await api.graphql('query ($runId: ID!) { run(id: $runId) { output createdAt finishedAt } }', {
      runId,
    }));
  }
  if (run.output !== (size * (size - 1)) / 2 || target.calls.length !== size)
    throw new Error('The result is wrong.');

  const { worker, temporal } = installation.pids();
  const lengths = await historyLengths(temporal, runId);
  return {
    items: size,
    seconds: (Date.parse(run.finishedAt) - Date.parse(run.createdAt)) / 1000,
    workerPeakMegabytes: peakMegabytes(worker),
    histories: lengths.length,
    mostEventsInOne: Math.max(...lengths),
  };
}

for (const size of SIZES) process.stdout.write(`${JSON.stringify(await measure(size))}\n`);
