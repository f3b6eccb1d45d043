import { LongNumber } from './long-number';

/** A structured clone keeps which objects are the same but not their classes, so long numbers are listed. */
export interface Cloneable<Value> {
  value: Value;
  longNumbers: object[];
}

export function toCloneable<Value>(value: Value): Cloneable<Value> {
  const longNumbers: object[] = [];
  const visit = (part: unknown): void => {
    if (typeof part !== 'object' || part === null) return;
    if (part instanceof LongNumber) longNumbers.push(part);
    else for (const inner of part instanceof Map ? part.values() : Object.values(part)) visit(inner);
  };
  visit(value);
  return { value, longNumbers };
}

export function fromClone<Value>({ value, longNumbers }: Cloneable<Value>): Value {
  for (const each of longNumbers) Object.setPrototypeOf(each, LongNumber.prototype);
  return value;
}
