import type { Json, JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { inField } from '@/nodes/kit/in-field';
import { EVERY_SLOT, withSlots } from '@/nodes/kit/value-slots';
import { GRAMMARS } from './text/grammars';
import { QueryFault, scan } from './text/scanner';

/** A node's query with its values, whatever kind of database it is for. */
export interface FilledQuery {
  /** The branches that apply, with a slot for each block. */
  text: string;
  /** By the block's index. One that fails keeps its failure if it may be in a comment, which the dialect decides. */
  blocks: Map<number, Json | StepError>;
  parameters: JsonObject;
}

function blocksIn(text: string): number[] {
  return Array.from(text.matchAll(EVERY_SLOT), ([, index]) => Number(index));
}

function blocksInComments(text: string): number[] {
  return GRAMMARS.flatMap((grammar) => {
    try {
      return scan(text, grammar).flatMap((token) => (token.kind === 'comment' ? blocksIn(token.text) : []));
    } catch (error) {
      if (error instanceof QueryFault) return [];
      throw error;
    }
  });
}

/** Gives the function that fills in a node's query, for one record after another. */
export function queryFiller(config: {
  query: string;
  parameters: JsonObject;
}): (evaluate: Evaluator) => FilledQuery {
  const template = withSlots(config.query);
  const commented = new Map<string, number[]>();
  return (evaluate) => {
    const parameters = inField('parameters', () => evaluate.value(config.parameters) as JsonObject);
    const text = inField('query', () => template.text(evaluate));
    function fillBlock(index: number): Json | StepError {
      try {
        return inField('query', () => template.value(index, evaluate));
      } catch (error) {
        const inComments = commented.get(text) ?? blocksInComments(text);
        commented.set(text, inComments);
        if (error instanceof StepError && inComments.includes(index)) return error;
        throw error;
      }
    }
    return { text, blocks: new Map(blocksIn(text).map((index) => [index, fillBlock(index)])), parameters };
  };
}

/** `{{0}}` stands for the first of `values`, in a spelling that no database has and no author can write. */
export function recordedText({ text }: FilledQuery): string {
  let count = 0;
  return text.replace(EVERY_SLOT, () => `{{${count++}}}`);
}

export function recordedValues({ blocks, parameters }: FilledQuery): JsonObject {
  const values = Array.from(blocks.values(), (value) => (value instanceof StepError ? null : value));
  return { values, parameters };
}
