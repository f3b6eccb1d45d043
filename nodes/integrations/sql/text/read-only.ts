import { ExpressionError } from '@/expression/syntax/errors';
import { withSlots } from '@/nodes/kit/value-slots';
import { GRAMMARS, type Grammar } from './grammars';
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

const WRITING_WORD = /\b(insert|update|delete|merge|call|exec|execute|truncate|drop|alter|create)\b/i;

/** What may stand before a bracket in a query that reads. Any other function may be one that writes. */
const HARMLESS_BEFORE_BRACKET = new Set(
  (
    'select from join on using where and or not in exists any all as by having over filter values union case when then ' +
    'else top distinct between count sum avg min max coalesce nullif isnull ifnull nvl cast convert lower upper trim ' +
    'length substring concat round abs now extract date_trunc to_char row_number rank varchar char decimal numeric'
  ).split(' '),
);

function callsUnknownFunction({ tokens }: Statement): boolean {
  return tokens
    .filter(isCode)
    .some(
      ({ kind, text }, index, code) =>
        ['word', 'name'].includes(kind) &&
        code[index + 1]?.text === '(' &&
        !HARMLESS_BEFORE_BRACKET.has(text.toLowerCase()),
    );
}

/** Of a node's query, by its text alone: whichever branches apply, and whatever database it is for. */
export function surelyOnlyReads(query: string): boolean {
  if (WRITING_WORD.test(query)) return false;
  try {
    const { everyBranch } = withSlots(query);
    return !GRAMMARS.some((grammar) => callsUnknownFunction(readingStatement(everyBranch, grammar)));
  } catch (error) {
    if (error instanceof QueryFault || error instanceof ExpressionError) return false;
    throw error;
  }
}
