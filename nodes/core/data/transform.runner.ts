import { defineRunner } from '@/model/node-runner';
import { inField, placed } from '@/nodes/kit/in-field';
import { fillJsonOrText } from '@/nodes/kit/json-template';
import { evaluateJsonata } from '@/nodes/kit/jsonata/evaluate';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { applyStep } from './apply-step';
import { transformNode } from './transform';

export const transformRunner = defineRunner(transformNode, (context) => {
  const { config, evaluate } = context;
  const { input: source, steps = [], template, jsonata } = config;
  const start =
    source === undefined ? context.input : inField('input', () => notFarTooLarge(evaluate.value(source)));

  if (jsonata !== undefined) {
    return evaluateJsonata(jsonata, start, context).then(
      (output) => ({ output }),
      (error) => Promise.reject(placed(error, 'jsonata')),
    );
  }
  if (template !== undefined) {
    return {
      output: notFarTooLarge(inField('template', () => fillJsonOrText(template, evaluate.withInput(start)))),
    };
  }
  const now = context.now();
  let output = start;
  for (const [index, step] of steps.entries())
    output = applyStep(output, step, { place: `steps[${index}]`, evaluate, now });
  return { output };
});
