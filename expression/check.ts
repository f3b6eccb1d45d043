import type { Json } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { functionFor } from './functions/catalog';
import { ExpressionError } from './syntax/errors';
import {
  childrenOf,
  type Expression,
  type ExpressionOf,
  expressionsIn,
  type Span,
  type Template,
} from './syntax/tree';
import { toText } from './values/values';

/** The names that exist at one place in a graph. */
export interface Surroundings {
  /** The `$` names, but for `$input` and `$json`. */
  contextNames: readonly string[];
  /** Upstream nodes' ids, by id and by label. */
  upstream: ReadonlyMap<string, string>;
  /** Why a name that is not upstream cannot be used, if it does name a node. */
  whyUnreachable(name: string): string | undefined;
}

/** What must be loaded before the templates can be evaluated. */
export interface Needs {
  nodes: Set<string>;
  context: Set<string>;
  variables: boolean;
}

export function noNeeds(): Needs {
  return { nodes: new Set(), context: new Set(), variables: false };
}

const WHERE_IT_EXISTS: Record<string, string> = {
  $item: 'inside a loop',
  $index: 'inside a loop',
  $total: 'inside a loop',
  $error: 'in a catch body or after an error port',
};

const RENAMED_IN_EXECUTION = new Map<Json, string>([
  ['pipelineId', 'processId'],
  ['pipelineName', 'processName'],
  ['orgId', 'organizationId'],
]);

/** Throws an `ExpressionError` at the first name that does not exist, and notes those that do in `needs`. */
export function checkTemplate({ source, parts }: Template, surroundings: Surroundings, needs: Needs): void {
  const { upstream, contextNames } = surroundings;
  const fault = (reason: string, span: Span): ExpressionError => new ExpressionError(reason, source, span);

  function checkContext(name: string, span: Span): void {
    const known = ['$input', '$json', ...contextNames];
    if (known.includes(name)) return void needs.context.add(name);
    const place = WHERE_IT_EXISTS[name];
    throw fault(place ? `${name} exists only ${place}.` : `There is no ${name}${suggest(name, known)}`, span);
  }

  function checkNode(name: Expression): void {
    if (name.kind !== 'literal') {
      for (const id of upstream.values()) needs.nodes.add(id);
      return;
    }
    const wanted = toText(name.value);
    const id = upstream.get(wanted);
    if (id !== undefined) return void needs.nodes.add(id);
    const reason = surroundings.whyUnreachable(wanted) ?? `There is no node "${wanted}"`;
    throw fault(`${reason}${suggest(wanted, upstream.keys())}`, name);
  }

  function checkMember({ object, key }: ExpressionOf<'member'>): void {
    if (object.kind !== 'context' || object.name !== '$execution' || key.kind !== 'literal') return;
    const name = RENAMED_IN_EXECUTION.get(key.value);
    if (name) throw fault(`$execution has no ${key.value} any more; write $execution.${name}.`, key);
  }

  function visit(expression: Expression, elements: readonly string[]): void {
    if (expression.kind === 'call') {
      const builtin = functionFor(expression, source);
      for (const [position, argument] of expression.args.entries()) {
        const parameter = builtin.parameterAt(position);
        visit(argument, parameter.kind === 'closure' ? parameter.elements : elements);
      }
      return;
    }
    if (expression.kind === 'context') checkContext(expression.name, expression);
    if (expression.kind === 'member') checkMember(expression);
    if (expression.kind === 'node') checkNode(expression.name);
    if (expression.kind === 'variables') needs.variables = true;
    if (expression.kind === 'name' && upstream.get(expression.name) === expression.name)
      needs.nodes.add(expression.name);
    if (expression.kind === 'element' && !elements.includes(expression.name)) {
      throw fault(
        '# and #index exist only inside functions such as map, and #acc inside reduce.',
        expression,
      );
    }
    for (const child of childrenOf(expression)) visit(child, elements);
  }

  for (const expression of expressionsIn(parts)) visit(expression, []);
}
