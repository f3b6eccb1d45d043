import { ExpressionError } from '@/expression/syntax/errors';
import { bounded } from '@/expression/values/budget';
import { readJson } from '@/formats/parse-json';
import type { Asker } from '@/lib/child-processes/process-pool';
import { isListOrObject, type Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { LongNumber } from '@/lib/long-number';
import type { Singletons } from '@/lib/singletons';
import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import { HEAP_MEGABYTES, jsonataPool } from './pool';

const TIME_LIMIT_MS = 10_000;
const LONG_LITERAL = /(?<![\w."'`])\d[\d.]{15,}(?![\w."'`])/g;

/** A double such as 1e20 counts too, since JSON writes it as a long whole number. */
function longNumbersIn(value: Json, found = new Set<string>()): Set<string> {
  if (isListOrObject(value)) for (const inner of Object.values(value)) longNumbersIn(inner, found);
  else if (value instanceof LongNumber || (typeof value === 'number' && isWrittenLong(value)))
    found.add(String(value));
  return found;
}

function isWrittenLong(double: number): boolean {
  return Math.abs(double) > Number.MAX_SAFE_INTEGER && !String(double).includes('e');
}

/** JSONata rounds a number in its source, which would then not equal the same one in the input. */
function refuseRoundedLiteral(source: string, longNumbers: Set<string>): void {
  for (const { 0: digits, index: start } of source.matchAll(LONG_LITERAL))
    if (longNumbers.has(digits) || longNumbers.has(`-${digits}`))
      throw new ExpressionError(
        `JSONata would round this number. Compare it as text, as in $string(id) = "${digits}".`,
        source,
        { start, end: start + digits.length },
      );
}

/** Evaluates JSONata outside this process. No match gives nil. */
export async function evaluateJsonata(
  source: string,
  input: Json,
  asker: Asker & { services: { singletons: Singletons } },
  timeoutMs: number = TIME_LIMIT_MS,
): Promise<Json> {
  const longNumbers = longNumbersIn(input);
  refuseRoundedLiteral(source, longNumbers);
  const call = {
    source,
    input: jsonText(input),
    longNumbers: [...longNumbers],
    timeoutMs,
    maxCharacters: LIMITS.stepOutputBytes,
  };
  const ending = await asker.services.singletons.get(jsonataPool).run(call, asker);
  switch (ending.kind) {
    case 'result':
      return bounded(readJson(ending.json));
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
