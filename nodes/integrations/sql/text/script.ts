import type { Grammar } from './grammars';
import { isCode, scan, type Token } from './scanner';

/** What is sent to the server in one request. */
export interface Statement {
  tokens: Token[];
  /** Its unquoted words, in lower case. */
  words: string[];
  /** Procedural code, in which a colon and a name may be the server's own variable. */
  isBlock: boolean;
}

const WORDS_THAT_TELL = 200;
const DATA_VERBS = ['select', 'with', 'values', 'insert', 'update', 'delete', 'merge', 'replace'];

function isSemicolon({ text }: Token): boolean {
  return text === ';';
}

function wordsOf(tokens: Token[]): string[] {
  return tokens.filter(({ kind }) => kind === 'word').map(({ text }) => text.toLowerCase());
}

export function splitScript(text: string, grammar: Grammar): Statement[] {
  const all = scan(text, grammar);
  const statements: Statement[] = [];
  for (let start = 0, end = 0; start < all.length; start = end + 1) {
    for (end = start; end < all.length && !isSemicolon(all[end] as Token); ) end += 1;
    const isBlock = grammar.block.test(wordsOf(all.slice(start, end)).slice(0, WORDS_THAT_TELL).join(' '));
    if (isBlock || grammar.takesBatches) end = all.length;
    const tokens = all.slice(start, end);
    if (tokens.some(isCode)) statements.push({ tokens, words: wordsOf(tokens), isBlock });
  }
  return statements;
}

/** It reads or writes rows. Any other statement may change the session in ways that no reset undoes. */
export function isAboutData({ words: [verb = ''] }: Statement): boolean {
  return DATA_VERBS.includes(verb);
}

/** A batch of several statements. */
export function isCompound({ tokens, isBlock }: Statement): boolean {
  return !isBlock && tokens.filter(isCode).slice(0, -1).some(isSemicolon);
}

/** Several statements stand or fall together. A batch that commits by itself would fail inside our transaction. */
export function needsTransaction(script: Statement[]): boolean {
  return script.length > 1 || script.some((each) => isCompound(each) && !each.words.includes('commit'));
}
