import { isObject, type Json, typeName } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';
import { round } from '../values/arithmetic';
import { isEmpty, isTruthy, toExact, toText } from '../values/values';
import { type Builtin, builtin } from './builtin';
import { anything, repeated } from './parameters';

function conversion(
  name: string,
  summary: string,
  example: Builtin['example'],
  convert: (value: Json) => Json,
): Builtin {
  return builtin({
    names: [name],
    parameters: [anything('value')],
    summary,
    example,
    call: ([value]) => convert(value),
  });
}

function question(
  name: string,
  summary: string,
  example: Builtin['example'],
  answer: (value: Json) => Json,
): Builtin {
  return { ...conversion(name, summary, example, answer), cheap: true };
}

function toBoolean(value: Json): boolean {
  return typeof value === 'string' ? !/^(false|0|)$/i.test(value.trim()) : isTruthy(value);
}

export const typeFunctions: Builtin[] = [
  { ...conversion('toString', 'The value as text.', ['toString(1.5)', '1.5'], toText), makesText: true },
  conversion(
    'toNumber',
    'Numeric text as a number; true is 1 and false is 0.',
    ['toNumber(" 19.50 ")', 19.5],
    (value) => (typeof value === 'boolean' ? Number(value) : toExact(value)),
  ),
  conversion('toInt', 'The number without its decimals.', ['toInt("-3.9")', -3], (value) =>
    round(toExact(value), 'towardZero'),
  ),
  conversion(
    'toBool',
    'False for nil, false, 0, `""`, `"0"` and `"false"`; else true.',
    ['toBool("false")', false],
    toBoolean,
  ),
  question(
    'typeOf',
    'One of `string`, `number`, `boolean`, `array`, `object` and `nil`.',
    ['typeOf([])', 'array'],
    typeName,
  ),
  question('isNil', 'Whether it is nil.', ['isNil(0)', false], (value) => value === null),
  question('isEmpty', 'Whether it is nil, `""`, `[]` or `{}`.', ['isEmpty({})', true], isEmpty),
  question('isArray', 'Whether it is a list.', ['isArray([])', true], Array.isArray),
  question('isObject', 'Whether it is an object.', ['isObject([])', false], isObject),
  question('isNumber', 'Whether it is a number, and not text.', ['isNumber("5")', false], isNumeric),
  question('isString', 'Whether it is text.', ['isString("5")', true], (value) => typeof value === 'string'),
  builtin({
    names: ['coalesce', 'defaultTo'],
    parameters: [repeated(anything('value'))],
    summary: 'The first value that is not empty, or else the last. `0` and `false` are not empty.',
    example: ['coalesce(nil, "", 0, 5)', 0],
    cheap: true,
    call: ([values]) => values.find((value) => !isEmpty(value)) ?? values.at(-1) ?? null,
  }),
  builtin({
    names: ['ternary'],
    parameters: [anything('test'), anything('ifTrue'), anything('ifFalse')],
    summary: 'Like `test ? ifTrue : ifFalse`, but it evaluates all three.',
    example: ['ternary(1 > 2, "open", "shut")', 'shut'],
    cheap: true,
    call: ([test, ifTrue, ifFalse]) => (isTruthy(test) ? ifTrue : ifFalse),
  }),
];
