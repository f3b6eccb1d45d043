import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { decideNode } from './decide';
import { firstMatch } from './first-match';

export const decideRunner = defineRunner(decideNode, ({ config: { rows }, evaluate }) => {
  const details = firstMatch(
    rows.map(({ when = true }) => when),
    (index) => `rows[${index}].when`,
    evaluate,
  );
  const result = details.matched === null ? null : (rows[details.matched]?.result ?? null);
  return {
    output: notFarTooLarge(inField(`rows[${details.matched}].result`, () => evaluate.value(result))),
    details,
  };
});
