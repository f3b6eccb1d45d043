import { RE2JS } from 're2js';
import { messageOf } from '@/model/errors';

const MAX_PATTERN_LENGTH = 1_000;

/** RE2 matches in linear time, where a pattern given to `RegExp` could hang the server. A fault is a phrase. */
export function readPattern(pattern: string): { test(text: string): boolean } | { fault: string } {
  if (pattern.length > MAX_PATTERN_LENGTH) return { fault: `is over ${MAX_PATTERN_LENGTH} characters long` };
  try {
    const program = RE2JS.compile(pattern.replace(/(?<!\\)\\u([\da-f]{4})/gi, '\\x{$1}'));
    return { test: (text) => program.matcher(text).find() };
  } catch (error) {
    return { fault: `cannot be used: ${messageOf(error).replace('error parsing regexp: ', '')}` };
  }
}
