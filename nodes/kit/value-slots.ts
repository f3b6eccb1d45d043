import { tokenize } from '@/expression/syntax/lexer';
import { keywordOf, parseTemplate } from '@/expression/syntax/template';
import type { Json } from '@/lib/json';
import { positionAt } from '@/lib/text-position';
import type { Evaluator } from '@/model/evaluator';

// For templates in another language, such as SQL, which must be read before any value goes in.

/** Marks where a value goes. Its group is the index of the block. The template itself must hold no NUL. */
export const SLOT = /\0(\d+)\0/;
export const EVERY_SLOT = new RegExp(SLOT, 'g');

export interface SlottedTemplate {
  /** The text with the branches of every `if` one after another, which is all that publishing can check. */
  everyBranch: string;
  /** The text with the branches that apply. */
  text(evaluate: Evaluator): string;
  value(index: number, evaluate: Evaluator): Json;
}

/** White space that puts a block where it stood, so that its errors name the right line and column. */
function leadUpTo(source: string, offset: number): string {
  const { line, column } = positionAt(source, offset);
  return '\n'.repeat(line - 1) + ' '.repeat(column - 1);
}

/** Throws an `ExpressionError` if the template is malformed. */
export function withSlots(source: string): SlottedTemplate {
  parseTemplate(source);
  const blocks: { start: number; end: number; placed?: string }[] = [];
  let withKeywords = '';
  let everyBranch = '';
  let at = 0;
  for (let start = source.indexOf('{{'); start >= 0; start = source.indexOf('{{', at)) {
    const tokens = tokenize(source, start + 2, 'block');
    const end = tokens.at(-1)?.end ?? source.length;
    const slot = keywordOf(tokens) ? '' : `\0${blocks.push({ start, end }) - 1}\0`;
    withKeywords += source.slice(at, start) + (slot || source.slice(start, end));
    everyBranch += source.slice(at, start) + slot;
    at = end;
  }
  withKeywords += source.slice(at);
  everyBranch += source.slice(at);
  return {
    everyBranch,
    text: (evaluate) => (withKeywords === everyBranch ? everyBranch : evaluate.text(withKeywords)),
    value(index, evaluate) {
      const block = blocks[index];
      if (!block) throw new Error(`The template has no block ${index}.`);
      block.placed ??= leadUpTo(source, block.start) + source.slice(block.start, block.end);
      return evaluate.value(block.placed);
    },
  };
}
