import { StepError } from '@/model/errors';
import { SLOT } from '@/nodes/kit/value-slots';
import type { Grammar, Rule, TokenKind } from './grammars';

export interface Token {
  kind: TokenKind;
  text: string;
}

/** A fault in the SQL as it is written. `phrase` follows the words "The query". */
export class QueryFault extends StepError {
  constructor(readonly phrase: string) {
    super('SQL', `The query ${phrase}.`);
  }
}

const SHARED_RULES: Rule[] = [
  ['space', /\s+/y],
  ['comment', /--[^\r\n]*/y],
  ['string', /n?'[^']*(?:''[^']*)*'/iy],
  ['name', /"[^"]*(?:""[^"]*)*"/y],
  ['unclosed', /['"`]|\/\*/y],
  ['slot', new RegExp(SLOT, 'y')],
  ['symbol', /::|@@/y],
  // After a name or a bracket, a colon is a slice or a path into a document, and an at sign a link.
  ['parameter', /(?<![\p{L}\d_\])"])[:@][A-Za-z_]\w*/uy],
  ['number', /0x[\da-f]*|\d+\.?\d*(?:e[+-]?\d*)?/iy],
  ['word', /[\p{L}_][\p{L}\d_$]*/uy],
];

function blockCommentAt(text: string, start: number, { nestsComments }: Grammar): Token | undefined {
  if (!text.startsWith('/*', start)) return undefined;
  const marks = nestsComments ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return { kind: 'comment', text: text.slice(start, marks.lastIndex) };
  }
  return undefined;
}

function tokenAt(text: string, start: number, rules: Rule[]): Token {
  for (const [kind, pattern] of rules) {
    pattern.lastIndex = start;
    const found = pattern.exec(text);
    if (found) return { kind, text: found[0] };
  }
  return { kind: 'symbol', text: text.charAt(start) };
}

export function scan(text: string, grammar: Grammar): Token[] {
  const rules = [...grammar.rules, ...SHARED_RULES];
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; ) {
    const token = blockCommentAt(text, at, grammar) ?? tokenAt(text, at, rules);
    if (token.kind === 'unclosed') throw new QueryFault(`has a ${token.text} that is never closed`);
    tokens.push(token);
    at += token.text.length;
  }
  return tokens;
}

export function isCode({ kind }: Token): boolean {
  return kind !== 'space' && kind !== 'comment';
}
