import { describe, type Json } from '@/lib/json';
import { ValueError } from './syntax/errors';
import type { BinaryOperator } from './syntax/tree';
import {
  type Amount,
  add,
  divide,
  multiply,
  power,
  Ratio,
  remainder,
  resolve,
  subtract,
} from './values/arithmetic';
import { type Budget, checkTextLength } from './values/budget';
import { compare } from './values/comparisons';
import { contains, equals, exactValue, toExact, toText } from './values/values';

/** What one arithmetic operator hands to the next. */
export type Operand = Json | Ratio;

const ARITHMETIC = { '+': add, '-': subtract, '*': multiply, '/': divide, '%': remainder, '**': power };
export type ArithmeticOperator = keyof typeof ARITHMETIC;

export function isArithmetic(operator: BinaryOperator): operator is ArithmeticOperator {
  return operator in ARITHMETIC;
}

export function toValue(operand: Operand): Json {
  return operand instanceof Ratio ? resolve(operand) : operand;
}

export function toAmount(operand: Operand): Amount {
  return operand instanceof Ratio ? operand : toExact(operand);
}

export function calculate(
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  budget: Budget,
): Amount {
  return budget.calculation(ARITHMETIC[operator](toAmount(left), toAmount(right)));
}

export function join(left: Operand, right: Operand, budget: Budget): string {
  const [first, second] = [toValue(left), toValue(right)];
  for (const side of [first, second]) if (typeof side !== 'string') budget.scan(side);
  const joined = toText(first) + toText(second);
  checkTextLength(joined.length);
  return joined;
}

const NUMBER_WITH_COMMA = /^\s*[-+]?[\d.']{1,30},[\d.,]{0,30}\d\s*$/;

function kindOf(operand: Operand): 'number' | 'numeric text' | 'number with comma' | 'other' {
  if (operand instanceof Ratio) return 'number';
  if (exactValue(operand) !== undefined) return typeof operand === 'string' ? 'numeric text' : 'number';
  return typeof operand === 'string' && NUMBER_WITH_COMMA.test(operand) ? 'number with comma' : 'other';
}

/** Whether `+` joins two values from data, of which one is text. `spell` gives the two sides as they are written. */
export function joinsData(left: Operand, right: Operand, spell: () => [string, string]): boolean {
  const kinds = [kindOf(left), kindOf(right)];
  if (kinds.includes('other')) return true;
  if (kinds.includes('number') && kinds.includes('numeric text')) return false;

  const [a, b] = spell();
  const howToJoin = `To join, write ${a} + "" + ${b}.`;
  const shown = `${describe(toValue(left))} and ${describe(toValue(right))}`;
  throw new ValueError(
    kinds.includes('number with comma')
      ? `Cannot tell whether to add or join ${shown}. To add, first rewrite the number with a decimal point and no commas. ${howToJoin}`
      : `Cannot tell whether to add or join the texts ${shown}. To add, write toNumber(${a}) + toNumber(${b}). ${howToJoin}`,
  );
}

type Test = (left: Json, right: Json, budget: Budget) => boolean;

function scanning(test: Test): Test {
  return (left, right, budget) => {
    if (left !== null && right !== null) {
      budget.scan(left);
      budget.scan(right);
    }
    return test(left, right, budget);
  };
}

export const TESTS: Record<Exclude<BinaryOperator, ArithmeticOperator | '??' | '&&' | '||'>, Test> = {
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
