import { bounded } from '@/expression/budget';
import { ExpressionError } from '@/expression/errors';
import { StepError } from '@/model/errors';
import type { Json } from '@/model/json';
import { jsonText } from '@/model/json-text';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import type { Asker } from '../process-pool';
import { HEAP_MEGABYTES, jsonataPool } from './pool';

const TIME_LIMIT_MS = 10_000;

/** Evaluates JSONata outside this process. No match gives nil. */
export async function evaluateJsonata(
  source: string,
  input: Json,
  asker: Asker,
  timeoutMs: number = TIME_LIMIT_MS,
): Promise<Json> {
  const job = { source, input: jsonText(input), timeoutMs, mostCharacters: LIMITS.stepOutputBytes };
  const ending = await jsonataPool.run(job, asker);
  switch (ending.kind) {
    case 'result':
      return bounded(JSON.parse(ending.json) as Json);
    case 'too large':
      throw outputTooLarge();
    case 'timeout':
      throw new StepError('TIMEOUT', `JSONata ran past its time limit of ${timeoutMs / 1000} s.`);
    case 'out of memory':
      throw new StepError('TOO_LARGE', `JSONata needed more than its memory limit of ${HEAP_MEGABYTES} MB.`);
    case 'fault': {
      const reason = `${ending.message.replace(/\.$/, '')}.`;
      if (typeof ending.position !== 'number') throw new StepError('EXPRESSION', reason);
      const start = Math.max(0, ending.position - 1);
      throw new ExpressionError(reason, source, { start, end: start });
    }
  }
}
