import { tooLarge } from '@/domain/resources/outbound/compression';
import { type Checks, type Review, reviewProcess } from '@/engine/compile/compile-process';
import type { Json } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { LIMITS } from '@/model/limits';
import { NODE_DEFINITIONS } from '@/nodes/definitions';

export function checkFileSize(file: Json): void {
  if (isLargerThan(file, LIMITS.processFileBytes))
    throw tooLarge('The process file', LIMITS.processFileBytes);
}

/** What publishing would say. */
export function checkProcess(file: Json, checks?: Checks): Review {
  checkFileSize(file);
  return reviewProcess(file, NODE_DEFINITIONS, checks);
}
