import { type Checks, type Review, reviewProcess } from '@/engine/compile/compile-process';
import type { Json } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { Refusal } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import { NODE_DEFINITIONS } from '@/nodes/definitions';

export function checkFileSize(file: Json): void {
  if (isLargerThan(file, LIMITS.processFileBytes)) {
    throw new Refusal(
      'TOO_LARGE',
      `The process file is larger than the limit of ${megabytes(LIMITS.processFileBytes)}.`,
    );
  }
}

/** What publishing would say. */
export function checkProcess(file: Json, checks?: Checks): Review {
  checkFileSize(file);
  return reviewProcess(file, NODE_DEFINITIONS, checks);
}
