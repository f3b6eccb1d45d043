import { pathReader } from '@/formats/field-path';
import { characterCount } from '@/lib/characters';
import { describe, isListOrObject, isObject, type Json, ownField } from '@/lib/json';
import { functionFor } from './functions/catalog';
import type { Closure } from './functions/parameters';
import {
  calculate,
  isArithmetic,
  join,
  joinsData,
  type Operand,
  TESTS,
  toAmount,
  toValue,
} from './operators';
import type { Scope } from './scope';
import { ExpressionError, ValueError } from './syntax/errors';
import type { Expression, ExpressionOf } from './syntax/tree';
import { negate } from './values/arithmetic';
import { type Budget, bounded } from './values/budget';
import { isTruthy, numericValue, toText } from './values/values';
import { isWrittenText } from './written-text';

export interface Frame {
  source: string;
  scope: Scope;
  budget: Budget;
  /** A field of nil, or an index past the end, gives nil rather than an error. */
  lenient: boolean;
  element?: { '#': Json; '#index': number; '#acc': Json };
}

export function evaluate(expression: Expression, frame: Frame): Json {
  return evaluateOperand(expression, frame, true) as Json;
}

/** Unless it `isFinal`, a result of arithmetic is left unrounded for the next operator. */
function evaluateOperand(expression: Expression, frame: Frame, isFinal = false): Operand {
  try {
    frame.budget.spend(1);
    const operand = interpret(expression, frame);
    return isFinal ? toValue(operand) : operand;
  } catch (error) {
    throw error instanceof ValueError ? new ExpressionError(error.message, frame.source, expression) : error;
  }
}

function spelling({ start, end }: Expression, { source }: Frame): string {
  return source.slice(start, end);
}

function nilError(action: string, operand: Expression, frame: Frame): ValueError {
  const because = operand.kind === 'literal' ? ' with nil' : `, because ${spelling(operand, frame)} is nil`;
  return new ValueError(`Cannot ${action}${because}.`);
}

function interpret(expression: Expression, frame: Frame): Operand {
  switch (expression.kind) {
    case 'literal':
      return expression.value;
    case 'list':
      return bounded(expression.items.map((item) => evaluate(item, frame)));
    case 'object':
      return bounded(
        Object.fromEntries(expression.entries.map(([key, value]) => [key, evaluate(value, frame)])),
      );
    case 'name':
      return bareName(expression.name, frame);
    case 'context':
      return contextValue(expression.name, frame.scope);
    case 'element':
      return existing(expression.name, frame.element && ownField(frame.element, expression.name));
    case 'variables':
      return frame.scope.variables;
    case 'node':
      return nodeValue(expression, frame);
    case 'member':
      return member(expression, frame);
    case 'unary':
      return unary(expression, frame);
    case 'binary':
      return binary(expression, frame);
    case 'conditional':
      return evaluate(
        isTruthy(evaluate(expression.test, frame)) ? expression.whenTrue : expression.whenFalse,
        frame,
      );
    case 'call':
      return call(expression, frame);
  }
}

function bareName(name: string, { scope, lenient }: Frame): Json {
  if (scope.isUpstreamId(name)) return scope.node(name)?.value ?? null;
  if (scope.input === null && !lenient) throw new ValueError(`Cannot read "${name}", because $input is nil.`);
  return isObject(scope.input) ? (ownField(scope.input, name) ?? null) : null;
}

function existing(name: string, value: Json | undefined): Json {
  if (value === undefined) throw new ValueError(`${name} does not exist here.`);
  return value;
}

function contextValue(name: string, scope: Scope): Json {
  return existing(name, name === '$input' || name === '$json' ? scope.input : scope.context(name));
}

function nodeValue({ name, part }: ExpressionOf<'node'>, frame: Frame): Json {
  const idOrLabel = evaluate(name, frame);
  frame.budget.scan(idOrLabel);
  const payload = frame.scope.node(toText(idOrLabel));
  if (!payload) throw new ValueError(`No upstream node is called ${describe(idOrLabel)}.`);
  return part === 'files' ? payload.files : payload.value;
}

function followsOptional(expression: Expression): boolean {
  return expression.kind === 'member' && (expression.optional || followsOptional(expression.object));
}

function member(expression: ExpressionOf<'member'>, frame: Frame): Json {
  const object = evaluate(expression.object, frame);
  const key = evaluate(expression.key, frame);
  frame.budget.scan(key);
  if (isListOrObject(key)) throw new ValueError(`Cannot use ${describe(key)} as a key.`);
  if (isObject(object)) return ownField(object, toText(key)) ?? null;
  if (key === 'length' && Array.isArray(object)) return object.length;
  if (key === 'length' && typeof object === 'string') {
    frame.budget.scan(object);
    return characterCount(object);
  }

  const index = numericValue(key);
  if (object !== null && (!Array.isArray(object) || index === undefined)) return null;
  const item = index === undefined ? undefined : object?.[index];
  if (item !== undefined) return item;
  if (frame.lenient || followsOptional(expression)) return null;

  const path = spelling(expression.object, frame);
  const because =
    object === null ? 'is nil' : `has ${object.length} ${object.length === 1 ? 'item' : 'items'}`;
  throw new ValueError(
    `Cannot read ${index === undefined ? describe(key) : `item ${index}`}, because ${path} ${because}.`,
  );
}

function unary({ operator, operand }: ExpressionOf<'unary'>, frame: Frame): Operand {
  if (operator === '!') return !isTruthy(evaluate(operand, frame));
  const value = evaluateOperand(operand, frame);
  if (value === null) throw nilError('calculate', operand, frame);
  return operator === '-' ? negate(toAmount(value)) : toAmount(value);
}

function binary({ operator, left, right }: ExpressionOf<'binary'>, frame: Frame): Operand {
  switch (operator) {
    case '??':
      return evaluate(left, { ...frame, lenient: true }) ?? evaluate(right, frame);
    case '&&':
      return isTruthy(evaluate(left, frame)) && isTruthy(evaluate(right, frame));
    case '||':
      return isTruthy(evaluate(left, frame)) || isTruthy(evaluate(right, frame));
  }
  const first = evaluateOperand(left, frame);
  const second = evaluateOperand(right, frame);
  const nilSide = (first === null && left) || (second === null && right);
  if (!isArithmetic(operator)) {
    if (nilSide && /^[<>]/.test(operator)) throw nilError('compare', nilSide, frame);
    return TESTS[operator](toValue(first), toValue(second), frame.budget);
  }
  if (operator === '+' && (typeof first === 'string' || typeof second === 'string')) {
    const spell = (): [string, string] => [spelling(left, frame), spelling(right, frame)];
    if (isWrittenText(left) || isWrittenText(right) || joinsData(first, second, spell))
      return join(first, second, frame.budget);
  }
  if (nilSide) throw nilError('calculate', nilSide, frame);
  return calculate(operator, first, second, frame.budget);
}

function call(expression: ExpressionOf<'call'>, frame: Frame): Json {
  const { budget, scope } = frame;
  const builtin = functionFor(expression, frame.source);
  const args = expression.args.map((argument, position) => {
    const parameter = builtin.parameterAt(position);
    if (parameter.kind === 'closure') return (parameter.isKey ? keyClosure : closure)(argument, frame);
    const value = evaluate(argument, frame);
    if (!builtin.cheap || parameter.readsWhole) budget.scan(value);
    try {
      return parameter.read(value);
    } catch (error) {
      throw value === null ? nilError(`use ${expression.name}()`, argument, frame) : error;
    }
  });
  const result = builtin.call(args, { budget, now: scope.now });
  if (builtin.cheap) return result;
  budget.scan(result);
  return bounded(result);
}

function closure(body: Expression, frame: Frame): Closure {
  return (item, index, accumulated = null) =>
    evaluate(body, { ...frame, element: { '#': item, '#index': index, '#acc': accumulated } });
}

/** Keys are turned into text and compared, so each is paid for by its size. */
function keyClosure(body: Expression, frame: Frame): Closure {
  const keyOf: Closure = body.kind === 'literal' ? pathReader(toText(body.value)) : closure(body, frame);
  return (item, index) => {
    const key = keyOf(item, index);
    frame.budget.scan(key);
    return key;
  };
}
