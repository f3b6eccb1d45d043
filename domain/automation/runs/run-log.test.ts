import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WorkMetrics } from '@/domain/kit/work-metrics';
import { RunLog } from './run-log';

test('a flood of failures is counted in full and logged in part, and the next line says how many were left out', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const lines = [];
  const metrics = new WorkMetrics();
  const runLog = new RunLog(metrics, pino({}, { write: (line) => lines.push(JSON.parse(line)) }));
  const fail = (id) =>
    runLog.ended({ id, mode: 'express', createdAt: new Date() }, { status: 'failed', error: null });

  for (let n = 0; n < 1_000; n += 1) fail(`run ${n}`);
  vi.advanceTimersByTime(1_000);
  fail('later');

  expect(lines).toHaveLength(11);
  expect(lines.at(-1)).toMatchObject({ runId: 'later', leftOut: 990 });
  const runs = metrics.read().find(({ name }) => name === 'millrace_runs_ended_total');
  expect((await runs.get()).values).toContainEqual({
    labels: { mode: 'express', status: 'failed' },
    value: 1_001,
  });
});
