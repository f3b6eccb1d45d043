import type { Json, JsonObject } from '@/lib/json';
import type { RunnerResult } from '@/model/node-runner';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { REJECT_PORT } from './lookup';

/** A lone record leaves by one port, and a list is divided between the two. */
export function lookupResult(
  input: Json,
  passed: Json[],
  rejected: Json[],
  details: JsonObject,
): RunnerResult {
  if (!Array.isArray(input))
    return passed[0] ? { output: passed[0], details } : { output: input, port: REJECT_PORT, details };
  return {
    output: notFarTooLarge(passed),
    details,
    ...(rejected.length > 0 && { alsoSends: { [REJECT_PORT]: rejected } }),
  };
}
