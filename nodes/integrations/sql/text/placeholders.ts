import { suggest } from '@/lib/nearest';
import { EVERY_SLOT, SLOT } from '@/nodes/kit/value-slots';
import type { Grammar } from './grammars';
import { isCode, QueryFault, type Token } from './scanner';
import { isAboutData, type Statement } from './script';

/** Where a value comes from: a block, a named parameter, or a string made of texts and blocks' indexes. */
export type Source = { block: number } | { parameter: string } | { joined: (string | number)[] };

/** What the SQL round a value says about how to send it. */
export type Setting = 'plain' | 'in' | 'notIn' | 'array' | 'nullTest' | 'equality';

interface Placeholder {
  source: Source;
  setting: Setting;
}

/** SQL with its values still to come. For `in` and `notIn`, the placeholder stands for the operator and its list. */
export type Outline = (string | Placeholder)[];

const TYPED_LITERALS = ['date', 'time', 'timestamp', 'timestamptz', 'interval'];
const NO_NAMES =
  'has {{ }} in place of a name, and a value is never one; choose among names with {{ if }} … {{ else }} … {{ end }}';
const BEFORE_NAMES = ['join', 'into', 'update', 'table', '.'];
const CALLS_WITH_FROM = ['extract', 'substring', 'substr', 'trim', 'overlay'];
const AFTER_SORT_KEYS = ['', ',', ')', ';', 'asc', 'desc', 'limit', 'offset', 'fetch'];
const ARITHMETIC = /^[-+*/%]$/;
const LOOK_AHEAD = 6;

function joinedString({ text }: Token, before: string, grammar: Grammar): Source {
  const quote = text.slice(-1);
  const content = text.slice(text.indexOf(quote) + 1, -1);
  if (content.includes('\\') && (grammar.hasBackslashEscapes || /^e/i.test(text)))
    throw new QueryFault(
      'has {{ }} in a string with a backslash. Build the whole text in one {{ }}, with no quotes round it',
    );
  const pieces = content
    .split(SLOT)
    .map((piece, at) => (at % 2 ? Number(piece) : piece.replaceAll(quote + quote, quote)));
  const joined = pieces.filter((piece) => piece !== '');
  if (TYPED_LITERALS.includes(before) && !(before === 'interval' && joined.length === 1))
    throw new QueryFault(
      `has {{ }} in a literal that takes no value. Write CAST('…' AS ${before.toUpperCase()})`,
    );
  return { joined };
}

function sourceOf(
  token: Token,
  before: string,
  statement: Statement,
  grammar: Grammar,
  names: string[],
): Source | undefined {
  const { kind, text } = token;
  const slot = SLOT.exec(text);
  if (kind === 'positional' && isAboutData(statement))
    throw new QueryFault(`has the placeholder ${text}. Write {{ }}, or :name with a parameter of that name`);
  if (kind === 'parameter') {
    const parameter = text.slice(1);
    if (names.includes(parameter)) return { parameter };
    if (text.startsWith(':') && isAboutData(statement))
      throw new QueryFault(`has no parameter for ${text}${suggest(parameter, names).replace(/\.$/, '')}`);
  }
  if (!slot) return undefined;
  if (kind === 'string') return joinedString(token, before, grammar);
  if (kind === 'body')
    throw new QueryFault("has {{ }} in a quoted body, where no value can be bound. Use '…' or no quotes");
  if (kind === 'name') throw new QueryFault(NO_NAMES);
  return { block: Number(slot[1]) };
}

/** `call` is the word before the bracket that the value is in. */
function standsForName([before = '', earlier]: string[], [after = '']: string[], call = ''): boolean {
  if (before === 'from') return earlier !== 'distinct' && !CALLS_WITH_FROM.includes(call);
  // A server would take this one, and sort nothing.
  if (before === 'by' && earlier === 'order') return AFTER_SORT_KEYS.includes(after) || SLOT.test(after);
  return BEFORE_NAMES.includes(before);
}

/** Whether the value is all that stands on one side of `=`, `!=` or `<>`. */
function isMatched([before = '', earlier = '']: string[], [after = '', later = '']: string[]): boolean {
  if (ARITHMETIC.test(before) || ARITHMETIC.test(after)) return false;
  return (
    (before === '=' && !/[<>]/.test(earlier)) ||
    after === '=' ||
    [earlier + before, after + later].some((pair) => /^(<>|!=)$/.test(pair))
  );
}

/** `before` and `after` are the neighbouring code, nearest first. Also says how much of it the placeholder takes in. */
function settingOf(before: string[], after: string[]): { setting: Setting; back: number; ahead: number } {
  const brackets = Number(before[0] === '(' && after[0] === ')');
  // In `POSITION(a IN b)`, the word is no operator.
  const isPosition = !brackets && before[3] === 'position';
  if (before[brackets] === 'in' && !isPosition) {
    const isNegated = before[brackets + 1] === 'not';
    return { setting: isNegated ? 'notIn' : 'in', back: brackets + 1 + Number(isNegated), ahead: brackets };
  }
  const following = after.join(' ');
  const isArray = (brackets && ['any', 'all'].includes(before[1] ?? '')) || /^:: (\w+ )+\[/.test(following);
  const plain = isMatched(before, after) ? 'equality' : 'plain';
  const setting = isArray ? 'array' : /^is (not )?null\b/.test(following) ? 'nullTest' : plain;
  return { setting, back: 0, ahead: 0 };
}

/** `names` are those of the parameters. Throws a `QueryFault` where a value cannot be bound. */
export function outlineOf(statement: Statement, grammar: Grammar, names: string[]): Outline {
  const { tokens } = statement;
  const outline: Outline = tokens.map(({ text }) => text.replace(EVERY_SLOT, '…'));
  const code = [...tokens.entries()].filter(([, token]) => isCode(token));
  const texts = code.map(([, { text }]) => text.toLowerCase());
  const calls: string[] = [];
  for (const [at, [position, token]] of code.entries()) {
    if (token.text === '(') calls.push(texts[at - 1] ?? '');
    if (token.text === ')') calls.pop();
    const source = sourceOf(token, texts[at - 1] ?? '', statement, grammar, names);
    if (!source) continue;
    const before = texts.slice(Math.max(at - 4, 0), at).reverse();
    const after = texts.slice(at + 1, at + 1 + LOOK_AHEAD);
    const endsWord = tokens[position - 1]?.kind === 'word' && before[0] !== 'in';
    if (token.kind === 'slot' && (endsWord || standsForName(before, after, calls.at(-1))))
      throw new QueryFault(NO_NAMES);
    const { setting, back, ahead } = settingOf(before, after);
    outline.fill('', code[at - back]?.[0], (code[at + ahead]?.[0] ?? position) + 1);
    outline[position] = { source, setting };
  }
  return outline;
}
