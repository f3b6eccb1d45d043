import type { Json } from '@/model/json';
import { ValueError } from '../errors';
import { arithmetic } from '../operators';
import { finite, toNumber } from '../values';
import { type Builtin, builtin } from './builtin';
import { anything, list, number, optional, repeated, whole } from './parameters';

// Moving the point in the text is exact, where multiplying would turn 1.005 into 100.49999999999999.
function shifted(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

function round(value: number, decimals: number): number {
  const scaled = shifted(Math.abs(value), decimals);
  return Number.isFinite(scaled) ? finite(Math.sign(value) * shifted(Math.round(scaled), -decimals)) : value;
}

function total(items: Json[]): number {
  return finite(items.reduce<number>((sum, item) => sum + toNumber(item), 0));
}

function someNumbers(values: Json[]): number[] {
  const numbers = values.flatMap((value) => (Array.isArray(value) ? value : [value])).map(toNumber);
  if (numbers.length === 0) throw new ValueError('The list is empty.');
  return numbers;
}

function ofOne(
  names: Builtin['names'],
  summary: string,
  example: Builtin['example'],
  apply: (n: number) => number,
): Builtin {
  return builtin({ names, summary, example, parameters: [number('n')], call: ([n]) => finite(apply(n)) });
}

function ofTwo(
  names: Builtin['names'],
  summary: string,
  example: Builtin['example'],
  apply: (a: number, b: number) => number,
): Builtin {
  return builtin({
    names,
    summary,
    example,
    parameters: [number('a'), number('b')],
    call: ([a, b]) => apply(a, b),
  });
}

export const numberFunctions: Builtin[] = [
  ofOne(['abs', 'math.abs'], 'The number without its sign.', ['abs(-61)', 61], Math.abs),
  ofOne(['ceil', 'math.ceil'], 'Rounds up.', ['ceil(2.1)', 3], Math.ceil),
  ofOne(['floor', 'math.floor'], 'Rounds down.', ['floor(2.9)', 2], Math.floor),
  ofOne(['sqrt'], 'The square root.', ['sqrt(81)', 9], Math.sqrt),
  builtin({
    names: ['round', 'math.round'],
    parameters: [number('n'), optional(whole('decimals'))],
    summary: 'Rounds half away from zero, on the decimal as it is written.',
    example: ['round(2.675, 2)', 2.68],
    call: ([value, decimals = 0]) => round(value, decimals),
  }),
  builtin({
    names: ['min'],
    parameters: [repeated(anything('numberOrList'))],
    summary: 'The smallest number.',
    example: ['min(4, 2, 9)', 2],
    call: ([values]) => someNumbers(values).reduce((a, b) => Math.min(a, b)),
  }),
  builtin({
    names: ['max'],
    parameters: [repeated(anything('numberOrList'))],
    summary: 'The largest number.',
    example: ['max([4, 2, 9])', 9],
    call: ([values]) => someNumbers(values).reduce((a, b) => Math.max(a, b)),
  }),
  builtin({
    names: ['sum'],
    parameters: [list('list')],
    summary: 'The total; 0 for an empty list.',
    example: ['sum([4, "2", 9])', 15],
    call: ([items]) => total(items),
  }),
  builtin({
    names: ['avg'],
    parameters: [list('list')],
    summary: 'The mean. An empty list has none, which is an error.',
    example: ['avg([4, 2, 9])', 5],
    call: ([items]) => total(items) / someNumbers([items]).length,
  }),
  ofTwo(['pow'], '`a` to the power of `b`.', ['pow(2, 8)', 256], arithmetic.power),
  ofTwo(
    ['mod', 'math.modulo'],
    'What is left of `a` after dividing by `b`.',
    ['mod(50, 12)', 2],
    arithmetic.remainder,
  ),
  ofTwo(['math.plus'], 'Adds, reading numeric text as a number.', ['"5" | math.plus 1', 6], arithmetic.add),
  ofTwo(['math.minus'], 'Subtracts.', ['5 | math.minus 7', -2], arithmetic.subtract),
  ofTwo(['math.times'], 'Multiplies.', ['6 | math.times 12', 72], arithmetic.multiply),
  ofTwo(['math.divided_by'], 'Divides.', ['9 | math.divided_by 2', 4.5], arithmetic.divide),
];
