import { toList } from '@/expression/functions/parameters';
import { checkListLength, sizeOf } from '@/expression/values/budget';
import { keysIn, keysOf, readKeys, withField } from '@/formats/field-path';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { inField } from '@/nodes/kit/in-field';
import { eachRecord } from '@/nodes/kit/records';
import { explodeNode } from './explode';

export const explodeRunner = defineRunner(explodeNode, ({ config: { field }, input }) => {
  const path = keysOf(field);
  const holders = eachRecord(input, field, (record) => {
    const keys = keysIn(record, field, path);
    return { record, keys, elements: toList(readKeys(record, keys) ?? null) };
  });

  // Both limits are checked before the copies are made, as those could take all memory.
  let count = 0;
  let repeatedSize = 0;
  for (const { record, elements } of holders) {
    count += elements.length;
    repeatedSize += elements.length * (sizeOf(record) - sizeOf(elements));
  }
  inField(field, () => checkListLength(count));
  if (repeatedSize > LIMITS.stepOutputBytes) throw outputTooLarge();

  return {
    output: holders.flatMap(({ record, keys, elements }) =>
      elements.map((element) => withField(record, keys, element)),
    ),
  };
});
