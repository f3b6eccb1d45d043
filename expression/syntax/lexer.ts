import { type Numeric, readNumber } from '@/lib/long-number';
import { ExpressionError } from './errors';
import type { Span } from './tree';

export type Token = Span &
  (
    | { kind: 'literal'; text: string; value: string | Numeric }
    | { kind: 'word' | 'symbol' | 'end'; text: string }
  );

const SPACE = /\s*/y;
const NUMBER = /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const WORD = /[$#\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const SYMBOL = /===?|!==?|<=|>=|&&|\|\||\?\?|\?\.(?!\d)|\*\*|[-+*/%<>!?:.,|()[\]{}]/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\', '"': '"', "'": "'" };
const HINTS: Record<string, string> = {
  '=': '; compare with "=="',
  '&': '; "and" is written "&&"',
  '“': '; use straight quotes',
  '‘': '; use straight quotes',
};

function matchAt(pattern: RegExp, source: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(source)?.[0];
}

function readText(source: string, start: number): Token {
  let value = '';
  for (let at = start + 1; at < source.length; at += 1) {
    const character = source.charAt(at);
    if (character === source[start]) {
      return { kind: 'literal', text: source.slice(start, at + 1), value, start, end: at + 1 };
    }
    if (character !== '\\') {
      value += character;
      continue;
    }
    const codeUnit = matchAt(/u[\da-fA-F]{4}/y, source, at + 1);
    const escaped = source.charAt(at + 1);
    // An unknown escape keeps its backslash, so that "\d+" means in a pattern what it seems to.
    value += codeUnit
      ? String.fromCharCode(Number.parseInt(codeUnit.slice(1), 16))
      : (ESCAPES[escaped] ?? `\\${escaped}`);
    at += codeUnit?.length ?? 1;
  }
  throw new ExpressionError('This text has no closing quote.', source, { start, end: source.length });
}

function readToken(source: string, start: number): Token {
  const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
  if (character === '"' || character === "'") return readText(source, start);
  const number = matchAt(NUMBER, source, start);
  if (number) {
    return {
      kind: 'literal',
      text: number,
      value: readNumber(number),
      start,
      end: start + number.length,
    };
  }
  const word = matchAt(WORD, source, start);
  if (word) return { kind: 'word', text: word, start, end: start + word.length };
  const symbol = matchAt(SYMBOL, source, start);
  if (symbol) return { kind: 'symbol', text: symbol, start, end: start + symbol.length };
  const reason = `Unexpected "${character}"${HINTS[character] ?? ''}.`;
  throw new ExpressionError(reason, source, { start, end: start + character.length });
}

/**
 * Reads the tokens from `from` on. The last is always of kind `end`: the block's `}}`, or the end of a
 * bare expression. Braces are counted, so that `{{ {a: {b: 1}} }}` ends in the right place.
 */
export function tokenize(source: string, from: number, form: 'block' | 'bare'): Token[] {
  const tokens: Token[] = [];
  let openBraces = 0;
  for (let at = from; ; ) {
    at += matchAt(SPACE, source, at)?.length ?? 0;
    if (form === 'block' && openBraces <= 0 && source.startsWith('}}', at)) {
      return [...tokens, { kind: 'end', text: '}}', start: at, end: at + 2 }];
    }
    if (at >= source.length) {
      if (form === 'bare') return [...tokens, { kind: 'end', text: '', start: at, end: at }];
      throw new ExpressionError('This "{{" has no closing "}}".', source, { start: from - 2, end: at });
    }
    const token = readToken(source, at);
    if (token.text === '{') openBraces += 1;
    if (token.text === '}') openBraces -= 1;
    tokens.push(token);
    at = token.end;
  }
}
