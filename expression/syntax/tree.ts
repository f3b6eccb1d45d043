import type { Json } from '@/lib/json';

/** Offsets into the template's text. */
export interface Span {
  start: number;
  end: number;
}

export type BinaryOperator =
  '??' | '||' | '&&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | '+' | '-' | '*' | '/' | '%' | '**';

export type Expression = Span &
  (
    | { kind: 'literal'; value: Json }
    | { kind: 'list'; items: Expression[] }
    | { kind: 'object'; entries: [string, Expression][] }
    /** An upstream node's id, or else a field of `$input`. */
    | { kind: 'name'; name: string }
    /** `$input`, `$item` and their kind. */
    | { kind: 'context'; name: string }
    /** `#`, `#index` or `#acc`. */
    | { kind: 'element'; name: string }
    | { kind: 'variables' }
    | { kind: 'node'; part: 'output' | 'files'; name: Expression }
    | { kind: 'member'; object: Expression; key: Expression; optional: boolean }
    | { kind: 'unary'; operator: '!' | '-' | '+'; operand: Expression }
    | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: 'conditional'; test: Expression; whenTrue: Expression; whenFalse: Expression }
    | { kind: 'call'; name: string; nameSpan: Span; args: Expression[] }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export type Part =
  | { kind: 'text'; text: string }
  | { kind: 'block'; expression: Expression }
  | { kind: 'if'; branches: { test: Expression; body: Part[] }[]; otherwise: Part[] };

export interface Template {
  source: string;
  parts: Part[];
  /** Set when the field is one block, white space aside, and so keeps its value's type. */
  lone: Expression | undefined;
}

export function childrenOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'list':
      return expression.items;
    case 'object':
      return expression.entries.map(([, value]) => value);
    case 'node':
      return [expression.name];
    case 'member':
      return [expression.object, expression.key];
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'conditional':
      return [expression.test, expression.whenTrue, expression.whenFalse];
    case 'call':
      return expression.args;
    default:
      return [];
  }
}

export function expressionsIn(parts: Part[]): Expression[] {
  return parts.flatMap((part) => {
    if (part.kind === 'text') return [];
    if (part.kind === 'block') return [part.expression];
    const inBranches = part.branches.flatMap(({ test, body }) => [test, ...expressionsIn(body)]);
    return [...inBranches, ...expressionsIn(part.otherwise)];
  });
}
