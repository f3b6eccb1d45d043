import { isObject, type Json } from '../json';
import type { Span } from './escapes';
import { type Finder, merged, REDACTED, redacted, spansOf, standsAlone } from './spans';
import { spellingsOf } from './spellings';

/** A run of this many of a secret's characters is no accident, unless it is plain words. */
const TELLING_LENGTH = 8;
const MAX_PLAIN_WORDS_LENGTH = 15;
const MIN_CUT_LENGTH = 4;
const CUT_MARK = /^(…|\.\.\.|\*\*\*)/;
const PLAIN_WORD = /^(\p{Lu}?\p{Ll}*|\p{Lu}+)$/u;
/** Any refused sign-in says one of these. To hide it there would spoil the message, and give the secret away. */
const SIGN_IN_WORD = /^(password|passphrase|secret|token)$/i;
const BEFORE_A_VALUE = /["'=:]/;

function isPlainWords(text: string): boolean {
  return (
    text.length <= MAX_PLAIN_WORDS_LENGTH &&
    text.split(/[^\p{L}\p{N}]+/u).every((word) => PLAIN_WORD.test(word))
  );
}

function wholes(text: string, spelling: string): Span[] {
  const spans = spansOf(text, spelling);
  if (SIGN_IN_WORD.test(spelling))
    return spans.filter((span) => standsAlone(text, span) && BEFORE_A_VALUE.test(text.charAt(span[0] - 1)));
  const isTelling = spelling.length >= TELLING_LENGTH && !isPlainWords(spelling);
  return isTelling ? spans : spans.filter((span) => standsAlone(text, span));
}

/** Beginnings of the secret that run into a mark of something left out, or into the end of the text. */
function cutOff(text: string, spelling: string): Span[] {
  if (spelling.length <= MIN_CUT_LENGTH) return [];
  const spans: Span[] = [];
  const head = spelling.slice(0, MIN_CUT_LENGTH);
  for (let at = text.indexOf(head), end = 0; at >= 0; at = text.indexOf(head, end)) {
    for (end = at + MIN_CUT_LENGTH; end < text.length && text[end] === spelling[end - at]; ) end += 1;
    const isCut =
      end === text.length ? !isPlainWords(text.slice(at)) : CUT_MARK.test(text.slice(end, end + 3));
    if (isCut) spans.push([at, end]);
  }
  return spans;
}

function withoutAnywhere(value: Json, find: Finder): Json {
  if (typeof value === 'string') return redacted(value, find);
  if (Array.isArray(value)) return value.map((item) => withoutAnywhere(item, find));
  if (isObject(value))
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [redacted(key, find), withoutAnywhere(item, find)]),
    );
  return value !== null && typeof value !== 'boolean' && find(String(value)).length > 0 ? REDACTED : value;
}

/** Removes secrets from errors and logs, however they are escaped or encoded. For data, see `withoutEchoes`. */
export class Redactor {
  private readonly spellings: string[];
  private readonly fragments: Set<string>;

  constructor(secrets: readonly string[]) {
    this.spellings = [...new Set(secrets.flatMap(spellingsOf))];
    this.fragments = new Set(
      this.spellings.flatMap((spelling) =>
        Array.from({ length: spelling.length - TELLING_LENGTH + 1 }, (_, at) =>
          spelling.slice(at, at + TELLING_LENGTH),
        ),
      ),
    );
  }

  /** Errors quote from the middle of things, so any telling fragment goes too. */
  message<Value extends Json>(value: Value): Value {
    return withoutAnywhere(value, (text) => [
      ...this.spellings.flatMap((spelling) => [...wholes(text, spelling), ...cutOff(text, spelling)]),
      ...this.fragmentsIn(text),
    ]) as Value;
  }

  private fragmentsIn(text: string): Span[] {
    const spans: Span[] = [];
    for (let end = TELLING_LENGTH; end <= text.length; end += 1)
      if (this.fragments.has(text.slice(end - TELLING_LENGTH, end))) spans.push([end - TELLING_LENGTH, end]);
    return merged(spans).filter((span) => !isPlainWords(text.slice(...span)));
  }
}
