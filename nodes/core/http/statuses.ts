import type { HttpConfig } from './http';

export type ExpectedStatuses = HttpConfig['expectedStatusCodes'];

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

export function isExpected(status: number, expected: ExpectedStatuses): boolean {
  if (expected === 'any') return true;
  return expected === '2xx' || expected.length === 0 ? isSuccess(status) : expected.includes(status);
}
