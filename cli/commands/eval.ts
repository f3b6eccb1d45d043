import { checkTemplate, noNeeds } from '@/expression/check';
import { createEvaluator } from '@/expression/evaluator';
import { inputScope } from '@/expression/scope';
import { parseTemplate } from '@/expression/syntax/template';
import { printJson, readJson } from '../kit/io';

export async function evaluate(template: string, options: { input?: string }): Promise<void> {
  const outsideAnyGraph = {
    contextNames: ['$trigger'],
    upstream: new Map(),
    whyUnreachable: () => undefined,
  };
  checkTemplate(parseTemplate(template), outsideAnyGraph, noNeeds());
  const input = options.input === undefined ? {} : await readJson(options.input);
  printJson(createEvaluator(inputScope(input)).value(template));
}
