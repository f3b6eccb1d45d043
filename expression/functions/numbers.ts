import { describe, type Json } from '@/lib/json';
import type { Numeric } from '@/lib/long-number';
import { ValueError } from '../syntax/errors';
import {
  type Amount,
  add,
  compareNumbers,
  divide,
  multiply,
  negate,
  type Operation,
  power,
  remainder,
  resolve,
  round,
  squareRoot,
  subtract,
  sum,
} from '../values/arithmetic';
import type { Budget } from '../values/budget';
import { exactValue } from '../values/values';
import { type Builtin, builtin } from './builtin';
import { anything, list, number, optional, repeated, whole } from './parameters';

function numbersIn(items: Json[]): Numeric[] {
  return items.map((item, index) => {
    const value = exactValue(item);
    if (value === undefined)
      throw new ValueError(`Item ${index} is ${describe(item)}, which is not a number.`);
    return value;
  });
}

function someNumbersIn(items: Json[]): Numeric[] {
  if (items.length === 0) throw new ValueError('The list is empty.');
  return numbersIn(items);
}

function total(numbers: Numeric[], budget: Budget): Amount {
  return sum(numbers, (result) => budget.calculation(result));
}

function extreme(values: Json[], sign: 1 | -1): Numeric {
  const numbers = someNumbersIn(values.flatMap((value) => (Array.isArray(value) ? value : [value])));
  return numbers.reduce((best, each) => (sign * compareNumbers(each, best) > 0 ? each : best));
}

function absolute(value: Numeric): Numeric {
  return compareNumbers(value, 0) < 0 ? resolve(negate(value)) : value;
}

function ofOne(
  names: Builtin['names'],
  summary: string,
  example: Builtin['example'],
  apply: (n: Numeric) => Numeric,
): Builtin {
  return builtin({ names, summary, example, parameters: [number('n')], call: ([n]) => apply(n) });
}

function ofTwo(
  names: Builtin['names'],
  summary: string,
  example: Builtin['example'],
  apply: Operation,
): Builtin {
  return builtin({
    names,
    summary,
    example,
    parameters: [number('a'), number('b')],
    call: ([a, b], { budget }) => resolve(budget.calculation(apply(a, b))),
  });
}

export const numberFunctions: Builtin[] = [
  ofOne(['abs', 'math.abs'], 'The number without its sign.', ['abs(-61)', 61], absolute),
  ofOne(['ceil', 'math.ceil'], 'Rounds up.', ['ceil(2.1)', 3], (n) => round(n, 'ceil')),
  ofOne(['floor', 'math.floor'], 'Rounds down.', ['floor(2.9)', 2], (n) => round(n, 'floor')),
  ofOne(['sqrt'], 'The square root.', ['sqrt(81)', 9], squareRoot),
  builtin({
    names: ['round', 'math.round'],
    parameters: [number('n'), optional(whole('decimals'))],
    summary: 'Rounds half away from zero.',
    example: ['round(2.675, 2)', 2.68],
    call: ([value, decimals = 0]) => round(value, 'nearest', decimals),
  }),
  builtin({
    names: ['min'],
    parameters: [repeated(anything('numberOrList'))],
    summary: 'The smallest number.',
    example: ['min(4, 2, 9)', 2],
    call: ([values]) => extreme(values, -1),
  }),
  builtin({
    names: ['max'],
    parameters: [repeated(anything('numberOrList'))],
    summary: 'The largest number.',
    example: ['max([4, 2, 9])', 9],
    call: ([values]) => extreme(values, 1),
  }),
  builtin({
    names: ['sum'],
    parameters: [list('list')],
    summary: 'The total; 0 for an empty list.',
    example: ['sum([4, "2", 9])', 15],
    call: ([items], { budget }) => resolve(total(numbersIn(items), budget)),
  }),
  builtin({
    names: ['avg'],
    parameters: [list('list')],
    summary: 'The mean. An empty list has none, which is an error.',
    example: ['avg([4, 2, 9])', 5],
    call: ([items], { budget }) => resolve(divide(total(someNumbersIn(items), budget), items.length)),
  }),
  ofTwo(['pow'], '`a` to the power of `b`.', ['pow(2, 8)', 256], power),
  ofTwo(['mod', 'math.modulo'], 'What is left of `a` after dividing by `b`.', ['mod(50, 12)', 2], remainder),
  ofTwo(['math.plus'], 'Adds, reading numeric text as a number.', ['"5" | math.plus 1', 6], add),
  ofTwo(['math.minus'], 'Subtracts.', ['5 | math.minus 7', -2], subtract),
  ofTwo(['math.times'], 'Multiplies.', ['6 | math.times 12', 72], multiply),
  ofTwo(['math.divided_by'], 'Divides.', ['9 | math.divided_by 2', 4.5], divide),
];
