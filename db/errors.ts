import { codeOf } from '@/model/errors';

export function isUniqueViolation(error: unknown): boolean {
  return codeOf(error) === '23505';
}

/** The server cannot be reached, or is starting or stopping, so the same query may work in a moment. */
export function isOutage(error: unknown): boolean {
  return /^(ECONN|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|CONNECT|08|57P0|53300)/.test(codeOf(error) ?? '');
}
