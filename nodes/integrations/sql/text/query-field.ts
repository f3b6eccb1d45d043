import { z } from 'zod';
import { ExpressionError } from '@/expression/syntax/errors';
import type { Json } from '@/lib/json';
import { identifier, textTemplate, valueTemplate } from '@/model/fields';
import { withSlots } from '@/nodes/kit/value-slots';
import { GRAMMARS, type Grammar } from './grammars';
import { outlineOf } from './placeholders';
import { QueryFault } from './scanner';
import { splitScript } from './script';

const MAX_QUERY_LENGTH = 100_000;

export function queryField(): z.ZodString {
  return textTemplate()
    .min(1)
    .max(MAX_QUERY_LENGTH)
    .regex(/^[^\0]*$/, 'must not hold a NUL character');
}

export function parametersField(): z.ZodType<Record<string, Json>> {
  return z.record(identifier(), valueTemplate(), {
    error: ({ code }) =>
      code === 'invalid_key' ? 'must be named with letters, digits and _ alone' : undefined,
  });
}

function faultIn(text: string, grammar: Grammar, names: string[]): string | undefined {
  try {
    const outlines = splitScript(text, grammar).map((statement) => outlineOf(statement, grammar, names));
    return outlines.length === 0 ? 'has no statement' : undefined;
  } catch (error) {
    if (error instanceof QueryFault) return error.phrase;
    throw error;
  }
}

/** A process file does not say what kind of database it is for, so publishing refuses what none would take. */
export function checkQuery(
  { query, parameters }: { query: string; parameters: Record<string, Json> },
  context: z.RefinementCtx,
): void {
  if (query.length > MAX_QUERY_LENGTH) return;
  try {
    const { everyBranch } = withSlots(query);
    const faultFor = (grammar: Grammar): string | undefined =>
      faultIn(everyBranch, grammar, Object.keys(parameters));
    if (GRAMMARS.every(faultFor))
      context.addIssue({ code: 'custom', path: ['query'], message: faultFor(GRAMMARS[0] as Grammar) });
  } catch (error) {
    // The check of templates reports this one, with its place.
    if (!(error instanceof ExpressionError)) throw error;
  }
}
