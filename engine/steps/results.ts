import type { Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { nextTurn } from '@/lib/next-turn';
import { LIMITS } from '@/model/limits';
import type { Answer, Failure, Payload } from '@/model/run';
import type { Body } from '../compile/graph/compiled';
import type { Ending } from '../flow/host';
import { filesOf, joined, NOTHING } from './inputs';
import type { RunData } from './run-context';

const PASSES_READ_AT_ONCE = 200;

async function readResults(
  { journal }: RunData,
  body: Body | undefined,
  paths: number[][],
): Promise<Payload[]> {
  const ends = body?.nodes.filter(({ isEnd }) => isEnd) ?? [];
  const records = await journal.readMany(paths.flatMap((path) => ends.map(({ id }) => ({ node: id, path }))));
  return paths.map((_, index) => {
    const ofThisPath = records.slice(index * ends.length, (index + 1) * ends.length);
    return joined(
      ofThisPath.flatMap((record) => (record?.output ? [{ ...record.output, from: record.node }] : [])),
    );
  });
}

/** What the body's end nodes put out. */
export async function readBodyResult(run: RunData, body: Body | undefined, path: number[]): Promise<Payload> {
  const [result = NOTHING] = await readResults(run, body, [path]);
  return result;
}

export async function readBranchResults(run: RunData, branches: Body[], path: number[]): Promise<Payload> {
  const results = await Promise.all(branches.map((branch) => readBodyResult(run, branch, path)));
  const entries = results.map(({ value }, index) => [branches[index]?.nodes[0]?.id, value]);
  return { value: Object.fromEntries(entries), files: filesOf(results) };
}

/** In the items' order. Stops reading once the results are over the limit of a step's output. */
export async function readPassResults(
  run: RunData,
  body: Body | undefined,
  path: number[],
  total: number,
): Promise<Payload> {
  const results: Payload[] = [];
  for (let size = 0; results.length < total && size <= LIMITS.stepOutputBytes; ) {
    // A journal in memory never waits, so a long loop's results would keep all other work waiting.
    if (results.length > 0) await nextTurn();
    const length = Math.min(PASSES_READ_AT_ONCE, total - results.length);
    const paths = Array.from({ length }, (_, offset) => [...path, results.length + offset]);
    for (const result of await readResults(run, body, paths)) {
      results.push(result);
      size += jsonText(result.value).length;
    }
  }
  return { value: results.map(({ value }) => value), files: filesOf(results) };
}

export interface RunResult {
  status: 'succeeded' | 'failed' | 'cancelled';
  output: Json;
  answer: Answer | null;
  error: Failure | null;
}

export async function readRunResult(run: RunData, ending: Ending): Promise<RunResult> {
  const answer = await run.journal.readAnswer();
  const output = answer?.body ?? null;
  if (ending.state === 'cancelled') return { status: 'cancelled', output, answer, error: null };
  if (ending.state === 'failed') {
    return { status: 'failed', output, answer, error: (await run.journal.read(ending.step))?.error ?? null };
  }
  const result = answer ? output : (await readBodyResult(run, run.process.trigger.body, [])).value;
  return { status: 'succeeded', output: result, answer, error: null };
}
