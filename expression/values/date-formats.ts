import { DateTime, type Zone } from 'luxon';
import { describe } from '@/lib/json';
import { ValueError } from '../syntax/errors';
import { MAX_DATE_LENGTH } from './instants';
import { toNumber } from './values';

const LOCALE = 'en-US';

const LUXON_TOKENS =
  'yyyy yy y MMMM MMM MM M LLLL LLL LL L dd d EEEE EEE E cccc ccc c HH H hh h mm m ss s SSS S a ZZZZZ ZZZZ ZZZ ZZ z kkkk WW W ooo o q X x';

/** Each token that a format may have, with Luxon's spelling of it. Where the dialects clash, dates win over macros. */
const TOKENS: ReadonlyMap<string, string> = new Map([
  ...LUXON_TOKENS.split(' ').map((token): [string, string] => [token, token]),
  ...Object.entries({ YYYY: 'yyyy', YY: 'yy', DD: 'dd', D: 'd', dddd: 'EEEE', ddd: 'EEE', A: 'a' }),
  ...Object.entries({ Z: 'ZZ', XXX: 'ZZ', T: "'T'" }),
  ...Object.entries({
    '%Y': 'yyyy',
    '%y': 'yy',
    '%m': 'MM',
    '%B': 'MMMM',
    '%b': 'MMM',
    '%d': 'dd',
    '%j': 'ooo',
  }),
  ...Object.entries({ '%A': 'EEEE', '%a': 'EEE', '%H': 'HH', '%I': 'hh', '%M': 'mm', '%S': 'ss', '%p': 'a' }),
  ['%z', 'ZZZ'],
]);

const PIECE = /'([^']*)'|\[([^\]]*)\]|(%[A-Za-z]|([A-Za-z])\4*)|[^']/g;

/** The format as Luxon's tokens and quoted text. A letter that means nothing is refused, not printed. */
function piecesOf(format: string): string[] {
  if (format.length > MAX_DATE_LENGTH)
    throw new ValueError(`A date format may have at most ${MAX_DATE_LENGTH} characters.`);
  return [...format.matchAll(PIECE)].map(([piece, quoted, bracketed, token]) => {
    if (token === undefined) {
      const literal = quoted ?? bracketed;
      return literal === undefined ? piece : `'${literal.replaceAll("'", '’')}'`;
    }
    const known = TOKENS.get(token);
    if (known) return known;
    throw new ValueError(
      `"${token}" means nothing in the date format ${describe(format)}; put plain text in [brackets].`,
    );
  });
}

export function formatted(time: DateTime, format: string): string {
  return time.toFormat(piecesOf(format).join(''), { locale: LOCALE });
}

export function readFormatted(text: string, format: string, zone: Zone): DateTime {
  // Luxon writes these two, but does not read them.
  if (format === 'X' || format === 'x')
    return DateTime.fromMillis(Math.round(toNumber(text) * (format === 'X' ? 1000 : 1)), { zone });
  const pieces = piecesOf(format);
  const letters = pieces.filter((piece) => /^[a-z]/i.test(piece)).map((token) => token.charAt(0));
  // Luxon reads with a backtracking pattern, which a run of repeated tokens would make exponential.
  if (new Set(letters).size < letters.length) {
    throw new ValueError(
      `The date format ${describe(format)} has a part twice; "MM" is the month and "mm" the minute.`,
    );
  }
  const written = pieces.at(-1) === 'ZZ' ? text.trim().replace(/Z$/, '+00:00') : text.trim();
  const time = DateTime.fromFormat(written.slice(0, MAX_DATE_LENGTH), pieces.join(''), {
    zone,
    locale: LOCALE,
  });
  if (time.isValid && written.length <= MAX_DATE_LENGTH) return time;
  throw new ValueError(`${describe(text)} is not a date in the format ${describe(format)}.`);
}
