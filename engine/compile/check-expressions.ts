import { checkTemplate, type Needs, noNeeds, type Surroundings } from '@/expression/check';
import { ExpressionError, ValueError } from '@/expression/syntax/errors';
import { checkJsonata } from '@/expression/syntax/jsonata';
import { parseCondition, parseTemplate } from '@/expression/syntax/template';
import { compilePattern } from '@/expression/values/pattern';
import { formatPath, type Problem } from '@/model/problem';
import type { ResolvedNode } from './graph/compiled';
import { templatesIn } from './graph/config-templates';

/** Checks a node's expressions against its place in the graph, and tells what they will need loaded. */
export function checkExpressions(node: ResolvedNode, surroundings: Surroundings, problems: Problem[]): Needs {
  const needs = noNeeds();
  if (node.disabled) return needs;
  for (const { path, source, form } of templatesIn(node.definition.config, node.config, ['config'])) {
    const place = { node: node.id, field: formatPath(path) };
    try {
      if (form === 'pattern') compilePattern(source);
      else if (form === 'jsonata') checkJsonata(source);
      else
        checkTemplate(
          form === 'condition' ? parseCondition(source) : parseTemplate(source),
          surroundings,
          needs,
        );
    } catch (error) {
      if (error instanceof ExpressionError)
        problems.push({ ...place, ...error.position, message: error.reason });
      else if (error instanceof ValueError) problems.push({ ...place, message: error.message });
      else throw error;
    }
  }
  return needs;
}
