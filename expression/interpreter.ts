import { pathReader } from '@/model/field-path';
import { describe, isObject, type Json, ownField } from '@/model/json';
import { type Budget, bounded } from './budget';
import { ExpressionError, ValueError } from './errors';
import { functionFor } from './functions/catalog';
import type { Closure } from './functions/parameters';
import { OPERATIONS } from './operators';
import type { Scope } from './scope';
import type { Expression, ExpressionOf } from './syntax';
import { finite, isTruthy, numericValue, toNumber, toText } from './values';

export interface Frame {
  source: string;
  scope: Scope;
  budget: Budget;
  /** A field of nil, or an index past the end, gives nil rather than an error. */
  lenient: boolean;
  element?: { '#': Json; '#index': number; '#acc': Json };
}

export function evaluate(expression: Expression, frame: Frame): Json {
  try {
    frame.budget.spend(1);
    return interpret(expression, frame);
  } catch (error) {
    throw error instanceof ValueError ? new ExpressionError(error.message, frame.source, expression) : error;
  }
}

function interpret(expression: Expression, frame: Frame): Json {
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
      return elementValue(expression.name, frame);
    case 'variables':
      return frame.scope.variables;
    case 'node':
      return nodeValue(expression, frame);
    case 'member':
      return member(expression, frame);
    case 'unary':
      return unary(expression.operator, evaluate(expression.operand, frame));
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

function contextValue(name: string, scope: Scope): Json {
  const value = name === '$input' || name === '$json' ? scope.input : scope.context(name);
  if (value === undefined) throw new ValueError(`${name} does not exist here.`);
  return value;
}

function elementValue(name: string, { element }: Frame): Json {
  const value = element && ownField(element, name);
  if (value === undefined) throw new ValueError(`${name} does not exist here.`);
  return value;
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
  if (typeof key === 'object' && key !== null) throw new ValueError(`Cannot use ${describe(key)} as a key.`);
  if (isObject(object)) return ownField(object, toText(key)) ?? null;

  const index = numericValue(key);
  if (object !== null && (!Array.isArray(object) || index === undefined)) return null;
  const item = index === undefined ? undefined : object?.[index];
  if (item !== undefined) return item;
  if (frame.lenient || followsOptional(expression)) return null;

  const path = frame.source.slice(expression.object.start, expression.object.end);
  const because =
    object === null ? 'is nil' : `has ${object.length} ${object.length === 1 ? 'item' : 'items'}`;
  throw new ValueError(
    `Cannot read ${index === undefined ? describe(key) : `item ${index}`}, because ${path} ${because}.`,
  );
}

function unary(operator: '!' | '-' | '+', operand: Json): Json {
  if (operator === '!') return !isTruthy(operand);
  return finite(operator === '-' ? -toNumber(operand) : toNumber(operand));
}

function binary({ operator, left, right }: ExpressionOf<'binary'>, frame: Frame): Json {
  switch (operator) {
    case '??':
      return evaluate(left, { ...frame, lenient: true }) ?? evaluate(right, frame);
    case '&&':
      return isTruthy(evaluate(left, frame)) && isTruthy(evaluate(right, frame));
    case '||':
      return isTruthy(evaluate(left, frame)) || isTruthy(evaluate(right, frame));
    default:
      return OPERATIONS[operator](evaluate(left, frame), evaluate(right, frame), frame.budget);
  }
}

function call(expression: ExpressionOf<'call'>, frame: Frame): Json {
  const { budget, scope } = frame;
  const builtin = functionFor(expression, frame.source);
  const args = expression.args.map((argument, position) => {
    const parameter = builtin.parameterAt(position);
    if (parameter.kind === 'closure') return (parameter.isKey ? keyClosure : closure)(argument, frame);
    const value = evaluate(argument, frame);
    if (!builtin.cheap || parameter.readsWhole) budget.scan(value);
    return parameter.read(value);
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
