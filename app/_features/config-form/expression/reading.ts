import { ExpressionError } from '@/expression/syntax/errors';
import { type Token, tokenize } from '@/expression/syntax/lexer';
import type { Span } from '@/expression/syntax/tree';

/** A `template` is text with blocks. An `expression` is what stands inside one. A `condition` is either. */
export type Form = 'template' | 'expression' | 'condition';

export function isBare(source: string, form: Form): boolean {
  if (form === 'condition') return !source.trimStart().startsWith('{{');
  return form === 'expression' && !source.includes('{{');
}

export interface Block extends Span {
  tokens: Token[];
  isClosed: boolean;
}

/** As much as the lexer can read, since text that is being typed is seldom whole. */
function readable(source: string, from: number, form: 'block' | 'bare'): Token[] {
  try {
    return tokenize(source, from, form);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return readable(error.span.start < from ? source : source.slice(0, error.span.start), from, 'bare');
  }
}

function blocksIn(source: string, form: Form): Block[] {
  if (isBare(source, form))
    return [
      { start: 0, end: source.length, isClosed: false, tokens: readable(source, 0, 'bare').slice(0, -1) },
    ];
  const blocks: Block[] = [];
  for (let start = source.indexOf('{{'); start !== -1; ) {
    const tokens = readable(source, start + 2, 'block');
    const last = tokens.pop();
    const isClosed = last?.text === '}}';
    const end = isClosed ? last.end : source.length;
    blocks.push({ start, end, isClosed, tokens });
    start = source.indexOf('{{', end);
  }
  return blocks;
}

const KEYWORDS = new Set(['if', 'else', 'end', 'in', 'and', 'or', 'not', 'true', 'false', 'nil', 'null']);

export interface Piece extends Span {
  role: 'reference' | 'function' | 'keyword' | 'text' | 'number' | 'brace';
}

/** Where a path such as `$input.lines[0].sku`, which starts at that token, has its last token. */
function endOfPath(tokens: Token[], first: number): number {
  for (let at = first; ; ) {
    const [next, key, closer] = tokens.slice(at + 1, at + 4);
    if ((next?.text === '.' || next?.text === '?.') && key?.kind === 'word') at += 2;
    else if (next?.text === '[' && key?.kind === 'literal' && closer?.text === ']') at += 3;
    else return at;
  }
}

export function piecesOf(tokens: Token[]): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < tokens.length; at += 1) {
    const token = tokens[at] as Token;
    const { start } = token;
    const [before, after] = [tokens[at - 1]?.text ?? '', tokens[at + 1]?.text];
    if (token.kind === 'literal')
      pieces.push({ start, end: token.end, role: /^["']/.test(token.text) ? 'text' : 'number' });
    const isKey = before.endsWith('.') || (after === ':' && (before === '{' || before === ','));
    if (token.kind !== 'word' || isKey) continue;
    if (KEYWORDS.has(token.text)) {
      pieces.push({ start, end: token.end, role: 'keyword' });
      continue;
    }
    at = endOfPath(tokens, at);
    const role = before === '|' || after === '(' ? 'function' : 'reference';
    pieces.push({ start, end: tokens[at]?.end ?? token.end, role });
  }
  return pieces;
}

/** What to colour, in order. */
export function highlights(source: string, form: Form): Piece[] {
  const brace = (start: number): Piece => ({ start, end: start + 2, role: 'brace' });
  const hasBraces = !isBare(source, form);
  return blocksIn(source, form).flatMap(({ start, end, tokens, isClosed }) => [
    ...(hasBraces ? [brace(start)] : []),
    ...piecesOf(tokens),
    ...(isClosed ? [brace(end - 2)] : []),
  ]);
}

/** The paths that it reads, as they are written. */
export function referencesIn(source: string, form: Form): string[] {
  return highlights(source, form)
    .filter(({ role, start }) => role === 'reference' && source[start] !== '#')
    .map(({ start, end }) => source.slice(start, end));
}

export function blockAt(source: string, form: Form, position: number): Block | undefined {
  const margin = isBare(source, form) ? 0 : 2;
  return blocksIn(source, form).find(
    ({ start, end, isClosed }) => position >= start + margin && position <= end - (isClosed ? 2 : 0),
  );
}
