import type { Json } from '@/model/json';
import { type Budget, checkTextLength } from './budget';
import { ValueError } from './errors';
import type { BinaryOperator } from './syntax';
import { compare, contains, equals, finite, toNumber, toText } from './values';

type Operation = (left: Json, right: Json, budget: Budget) => Json;

function divisor(value: number): number {
  if (value === 0) throw new ValueError('Cannot divide by zero.');
  return value;
}

export const arithmetic = {
  add: (left: number, right: number): number => finite(left + right),
  subtract: (left: number, right: number): number => finite(left - right),
  multiply: (left: number, right: number): number => finite(left * right),
  divide: (left: number, right: number): number => finite(left / divisor(right)),
  remainder: (left: number, right: number): number => finite(left % divisor(right)),
  power: (left: number, right: number): number => finite(left ** right),
};

function numeric(operation: (left: number, right: number) => number): Operation {
  return (left, right) => operation(toNumber(left), toNumber(right));
}

function scanning(operation: Operation): Operation {
  return (left, right, budget) => {
    if (left !== null && right !== null) {
      budget.scan(left);
      budget.scan(right);
    }
    return operation(left, right, budget);
  };
}

function addOrJoin(left: Json, right: Json, budget: Budget): Json {
  if (typeof left !== 'string' && typeof right !== 'string')
    return arithmetic.add(toNumber(left), toNumber(right));
  for (const side of [left, right]) if (typeof side !== 'string') budget.scan(side);
  const joined = toText(left) + toText(right);
  checkTextLength(joined.length);
  return joined;
}

/** The operators that evaluate both their sides. */
export const OPERATIONS: Record<Exclude<BinaryOperator, '??' | '&&' | '||'>, Operation> = {
  '+': addOrJoin,
  '-': numeric(arithmetic.subtract),
  '*': numeric(arithmetic.multiply),
  '/': numeric(arithmetic.divide),
  '%': numeric(arithmetic.remainder),
  '**': numeric(arithmetic.power),
  '==': scanning(equals),
  '!=': scanning((left, right) => !equals(left, right)),
  '<': scanning((left, right) => compare(left, right) < 0),
  '<=': scanning((left, right) => compare(left, right) <= 0),
  '>': scanning((left, right) => compare(left, right) > 0),
  '>=': scanning((left, right) => compare(left, right) >= 0),
  in: scanning((left, right, budget) => {
    budget.search(right, left);
    return contains(right, left);
  }),
};
