import { checkOfBlock } from '@/formats/schemas/check-point';
import { misfit } from '@/formats/schemas/faults';
import { type BlockChoice, chosenBlock, requireSchema } from '@/formats/schemas/fields';
import type { RunnerResult } from '@/model/node-runner';

/** Fails the step unless what goes to each port fits the node's block, if it has one. */
export function checkOutput(
  { schema, block: name }: BlockChoice,
  { output, port, alsoSends }: RunnerResult,
): void {
  const block = schema && chosenBlock({ schema: requireSchema(schema), block: name });
  if (!block || port === null) return;
  for (const [to, value] of [[port, output] as const, ...Object.entries(alsoSends ?? {})]) {
    const faults = checkOfBlock(block)(value);
    if (faults.length > 0)
      throw misfit(`What the code returned${to ? ` for "${to}"` : ''}`, block.name, faults);
  }
}
