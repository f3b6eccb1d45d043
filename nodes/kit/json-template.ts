import { ValueError } from '@/expression/syntax/errors';
import { parseTemplate } from '@/expression/syntax/template';
import type { Part } from '@/expression/syntax/tree';
import type { Json } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';

/** The template's own first characters, which in an `if` block are those of its first branch. */
function openingOf(parts: Part[]): string {
  const [first] = parts.filter((part) => part.kind !== 'text' || part.text.trim() !== '');
  if (first?.kind === 'if') return openingOf(first.branches[0]?.body ?? []);
  return first?.kind === 'text' ? first.text.trim() : '';
}

/** Fills in a template. Text that the author wrote as JSON comes back parsed; data never decides that. */
export function fillJsonOrText(template: Json, evaluate: Evaluator): Json {
  if (typeof template !== 'string') return evaluate.value(template);
  const opening = openingOf(parseTemplate(template).parts);
  if (/^\{\s*("|\}|$)/.test(opening)) return evaluate.json(template);
  if (!opening.startsWith('[')) return evaluate.value(template);
  try {
    return evaluate.json(template);
  } catch (error) {
    // Text such as "[late] order 7" only looked like JSON.
    if (error instanceof ValueError) return evaluate.value(template);
    throw error;
  }
}
