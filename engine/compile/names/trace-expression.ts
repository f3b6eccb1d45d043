import { functionFor } from '@/expression/functions/catalog';
import {
  childrenOf,
  type Expression,
  type ExpressionOf,
  expressionsIn,
  type Template,
} from '@/expression/syntax/tree';
import {
  anyOf,
  DATA,
  fieldOf,
  itemsOf,
  listOf,
  madeFrom,
  objectOf,
  possibleKeyingNodes,
  type Shape,
} from '@/model/shape';
import { guessedIn, meaningOfKey, type Named } from './mention';

/** The shapes of all that an expression can see. */
export interface ShapeScope {
  input: Shape;
  /** The ids of upstream nodes, by id and by label. */
  upstream: ReadonlyMap<string, string>;
  node(id: string): Shape;
  context(name: string): Shape;
  variable(): Shape;
  /** Of `#`. */
  element?: Shape;
}

function isText(expression: Expression): expression is ExpressionOf<'literal'> & { value: string } {
  return expression.kind === 'literal' && typeof expression.value === 'string';
}

function textsIn(expression: Expression): string[] {
  return isText(expression) ? [expression.value] : childrenOf(expression).flatMap(textsIn);
}

function isApprovalLinks(expression: Expression): boolean {
  if (expression.kind !== 'member') return false;
  const { object, key } = expression;
  return (
    object.kind === 'context' && object.name === '$execution' && isText(key) && key.value === 'approvalUrls'
  );
}

/** Works out a template's shape as the interpreter works out its value, and notes each name on the way in `found`. */
export function traceTemplate(
  { source, lone, parts }: Template,
  outer: ShapeScope,
  found: Named[] = [],
): Shape {
  function note(
    { start, end, kind }: Expression,
    name: string,
    meaning: Omit<Named, 'name' | 'spelling' | 'start' | 'end'>,
  ): void {
    found.push({ name, start, end, spelling: kind === 'name' ? 'bare' : 'literal', ...meaning });
  }

  function read(holder: Shape, key: string, at: Expression): Shape {
    note(at, key, meaningOfKey(holder, key));
    return fieldOf(holder, key);
  }

  function guess(texts: string[], ids: Iterable<string>): void {
    if (texts.length > 0) found.push(...guessedIn(texts.join(' '), ids));
  }

  function ofNode({ name, part }: ExpressionOf<'node'>, scope: ShapeScope): Shape {
    if (name.kind !== 'literal') {
      trace(name, scope);
      const ids = new Set(scope.upstream.values());
      guess(textsIn(name), ids);
      return anyOf(...[...ids].map(scope.node));
    }
    const node = scope.upstream.get(String(name.value));
    note(name, String(name.value), { role: 'node', node, isCertain: true });
    return node === undefined || part === 'files' ? DATA : scope.node(node);
  }

  function ofMember({ object, key }: ExpressionOf<'member'>, scope: ShapeScope): Shape {
    if (isApprovalLinks(object) && isText(key)) {
      note(key, key.value, { role: 'link', node: key.value, isCertain: true });
      return DATA;
    }
    const holder = trace(object, scope);
    if (key.kind === 'literal' && object.kind !== 'variables') {
      const name = String(key.value);
      return anyOf(read(holder, name, key), /^\d+$/.test(name) ? itemsOf(holder) : []);
    }
    trace(key, scope);
    if (object.kind === 'variables') return holder;
    guess(textsIn(key), possibleKeyingNodes(holder));
    return anyOf(itemsOf(holder), ...holder.flatMap(({ fields }) => [...(fields?.values() ?? [])]));
  }

  function ofBinary({ operator, left, right }: ExpressionOf<'binary'>, scope: ShapeScope): Shape {
    const sides = [trace(left, scope), trace(right, scope)] as const;
    if (operator === 'in' && isText(left)) read(sides[1], left.value, left);
    if (operator === '??') return anyOf(...sides);
    return operator === '+' ? madeFrom(...sides) : DATA;
  }

  function ofCall(call: ExpressionOf<'call'>, scope: ShapeScope): Shape {
    const { args } = call;
    const builtin = functionFor(call, source);
    const [first, ...others] = args;
    const subject = first ? trace(first, scope) : DATA;
    const given = others.map((argument, index) =>
      trace(
        argument,
        builtin.parameterAt(index + 1).kind === 'closure' ? { ...scope, element: itemsOf(subject) } : scope,
      ),
    );
    const result = madeFrom(subject, ...given);
    // Some functions take a key, or a path, as text.
    guess(
      args.flatMap((argument) => (argument.kind === 'list' || isText(argument) ? textsIn(argument) : [])),
      possibleKeyingNodes(result),
    );
    return result;
  }

  function trace(expression: Expression, scope: ShapeScope): Shape {
    switch (expression.kind) {
      case 'name': {
        const { name } = expression;
        if (scope.upstream.get(name) !== name) return read(scope.input, name, expression);
        note(expression, name, { role: 'node', node: name, isCertain: true });
        return scope.node(name);
      }
      case 'context':
        return ['$input', '$json'].includes(expression.name) ? scope.input : scope.context(expression.name);
      case 'element':
        return expression.name === '#' ? (scope.element ?? DATA) : madeFrom(scope.element ?? DATA);
      case 'variables':
        return scope.variable();
      case 'node':
        return ofNode(expression, scope);
      case 'member':
        return ofMember(expression, scope);
      case 'binary':
        return ofBinary(expression, scope);
      case 'call':
        return ofCall(expression, scope);
      case 'list':
        return listOf(anyOf(...expression.items.map((item) => trace(item, scope))));
      case 'object':
        return objectOf(expression.entries.map(([key, value]) => [key, trace(value, scope)]));
      case 'conditional':
        trace(expression.test, scope);
        return anyOf(trace(expression.whenTrue, scope), trace(expression.whenFalse, scope));
      case 'unary':
        trace(expression.operand, scope);
        return DATA;
      case 'literal':
        return DATA;
    }
  }

  // Text may be JSON, and be read again.
  return lone ? trace(lone, outer) : madeFrom(...expressionsIn(parts).map((each) => trace(each, outer)));
}
