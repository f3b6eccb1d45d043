import { setTimeout } from 'node:timers/promises';
import { sendJson, startTarget } from '../http-target';
import type { Records } from './records';

// Long enough for kills to find calls in flight.
const ANSWER_AFTER_MS = 60;

/** The other system that the runs call. It notes every step that calls again when it should not. */
export async function startWitness(records: Records, faults: string[]) {
  const keys = new Map<string, string>();
  const repeated: string[] = [];

  async function judgeRepeat(step: string, runId: string, key: string): Promise<void> {
    const [, , node, path] = step.split('/');
    if (keys.get(step) !== key) faults.push(`${step} was called again with another Idempotency-Key.`);
    // This call has no answer yet, so a result that is stored now is that of an earlier one.
    if (await records.isRecorded(runId, node, path))
      faults.push(`${step} was called again after it was recorded.`);
  }

  const target = await startTarget(async ({ url, headers }, response) => {
    const { pathname: step, searchParams: query } = new URL(url, target.url);
    const key = headers['idempotency-key'];
    const isFirst = !keys.has(step);
    if (isFirst) keys.set(step, key);
    else await judgeRepeat(step, query.get('run'), key);
    if (query.has('busyAtFirst') && isFirst) return sendJson(response, {}, 503);
    if (!isFirst && !query.has('busyAtFirst')) repeated.push(step.split('/')[1]);
    await setTimeout(ANSWER_AFTER_MS);
    sendJson(response, { step }, Number(query.get('status') ?? 200));
  });

  return {
    ...target,
    /** The trial's label, for each call that was made again though it had not failed. */
    repeated,
    /** The steps that have called, by their trial's label. */
    stepsByLabel: () => Map.groupBy([...keys.keys()].sort(), (step) => step.split('/')[1]),
  };
}
