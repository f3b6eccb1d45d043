import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';
import { describe } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { ValueError } from '../syntax/errors';
import type { Budget } from './budget';

const MAX_PATTERN_LENGTH = 1_000;

const compiled = new LRUCache<string, RE2JS>({ max: 200, memoMethod: (pattern) => RE2JS.compile(pattern) });

/** RE2 matches in linear time, so no pattern can hang a worker. The price is no look-around or back-references. */
export function compilePattern(pattern: string): RE2JS {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new ValueError(`A regular expression may have at most ${MAX_PATTERN_LENGTH} characters.`);
  }
  try {
    return compiled.memo(pattern);
  } catch (error) {
    const reason = messageOf(error).replace('error parsing regexp: ', '');
    throw new ValueError(`${describe(pattern)} is not a valid regular expression: ${reason}.`);
  }
}

export function matchesPattern(text: string, pattern: string, budget: Budget): boolean {
  const program = compilePattern(pattern);
  const size = program.programSize();
  // Compiling is charged even when it was cached, so that the cost does not depend on earlier runs.
  budget.spend(size + text.length * Math.max(1, size / 20));
  return program.matcher(text).find();
}
