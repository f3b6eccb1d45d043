import type { Parameter } from '../codec/types';

/** What the simulated reader answers to a request that it will not carry out. */
export class Rejection extends Error {
  constructor(
    description: string,
    readonly code: Parameter<'LLRPStatus'>['StatusCode'] = 'M_ParameterError',
  ) {
    super(description);
  }
}

export function required<Value>(name: string, value: Value | undefined): Value {
  if (value === undefined) throw new Rejection(`${name} is missing`, 'M_MissingParameter');
  return value;
}

export function checkRange(name: string, value: number, least: number, most: number): void {
  if (value < least || value > most) throw new Rejection(`invalid ${name} (${value})`, 'A_OutOfRange');
}
