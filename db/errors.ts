import { codeOf } from '@/model/errors';

export function isUniqueViolation(error: unknown): boolean {
  return codeOf(error) === '23505';
}

/** PostgreSQL's, or this machine's. */
export function isDiskFull(error: unknown): boolean {
  return ['53100', 'ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '');
}

/** The server cannot be reached, is starting or stopping, or lacks disk or connections, so the same query may work in a moment. */
export function isOutage(error: unknown): boolean {
  return /^(ECONN|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|CONNECT|08|57P0|53100|53300)/.test(codeOf(error) ?? '');
}
