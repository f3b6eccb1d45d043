import type { Grammar } from './grammars';
import { isCode, QueryFault, type Token } from './scanner';
import { isCompound, type Statement, splitScript } from './script';

const READING_VERBS = ['select', 'with', 'values', 'table', 'show', 'describe', 'desc', 'explain'];

/** What a read-only transaction still allows: files, sequences, other sessions and second connections. */
const SIDE_EFFECTS =
  /^(into|nextval|setval|pragma|lo_export|dblink\w*|system\$\w+|(dbms|utl)_(?!lob$|raw$)\w+|pg_(terminate|cancel|reload|rotate|promote|switch|create|drop|stat_reset|logical|file|backup|wal_replay)\w*)$/;

function withoutComment(token: Token): Token {
  return token.kind === 'comment' ? { kind: 'space', text: ' ' } : token;
}

function changingWord({ tokens, words }: Statement, { writingWords = '' }: Grammar): string | undefined {
  const refused = writingWords.split(' ');
  const quoted = tokens
    .filter(({ kind }) => kind === 'name')
    .map(({ text }) => text.slice(1, -1).toLowerCase());
  if (words.join(' ').includes('next value for')) return 'next value for';
  return (
    words.find((word) => refused.includes(word)) ??
    [...words, ...quoted].find((word) => SIDE_EFFECTS.test(word))
  );
}

/**
 * The one statement of a query that only reads, or else a `QueryFault`. Its comments are dropped, as some servers
 * run what is in them. It must still run in a transaction that is read-only, or at least rolled back.
 */
export function readingStatement(text: string, grammar: Grammar): Statement {
  const [statement, ...others] = splitScript(text, grammar);
  if (!statement) throw new QueryFault('is empty');
  if (others.length > 0 || isCompound(statement)) throw new QueryFault('must be one statement');
  // SQL Server runs a procedure whose name comes first, even in quotes.
  const first = statement.tokens.find((token) => isCode(token) && token.text !== '(')?.text ?? '';
  const word = READING_VERBS.includes(first.toLowerCase()) ? changingWord(statement, grammar) : first;
  if (word) throw new QueryFault(`may only read, so it cannot have ${word.toUpperCase()}`);
  return { ...statement, tokens: statement.tokens.map(withoutComment) };
}
