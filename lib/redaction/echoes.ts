import { isObject, type Json } from '../json';
import type { Span } from './escapes';
import { REDACTED, redacted, spansOf, standsAlone } from './spans';

/** A credential as a request carried it, which the server may repeat in its reply. */
export interface SentCredential {
  /** Of the header, query parameter or form field. */
  name: string;
  /** The word before it in a header, such as `Bearer`. */
  scheme?: string | undefined;
  secret: string;
  /** A person chose it, so it may well be a name or a number from their own data. */
  isPassword?: boolean;
}

/** No text this long turns up in data by chance. */
const UNMISTAKABLE_LENGTH = 16;
const MIN_TOKEN_LENGTH = 8;
const WORD_OR_NUMBER = /^(\p{L}+|\d+)$/u;
const ASSIGNMENT = /["']?\s?[:=]\s?["']?$/;
const MAX_ASSIGNMENT_LENGTH = 5;

function isDistinctive({ secret, isPassword }: SentCredential): boolean {
  if (secret.length >= UNMISTAKABLE_LENGTH) return true;
  return !isPassword && secret.length >= MIN_TOKEN_LENGTH && !WORD_OR_NUMBER.test(secret);
}

/** As in `Bearer abc`, `api_key=abc` or `"X-Key": "abc"`. */
function followsItsName(text: string, [start]: Span, { name, scheme }: SentCredential): boolean {
  const lead = scheme ? `${scheme} ` : `${name}=`;
  const before = text.slice(Math.max(start - lead.length - MAX_ASSIGNMENT_LENGTH, 0), start);
  return before.replace(ASSIGNMENT, '=').toLowerCase().endsWith(lead.toLowerCase());
}

function echoesIn(text: string, credential: SentCredential): Span[] {
  const { secret } = credential;
  // A query writes a space as a plus.
  const spans = [secret, ...(secret.includes(' ') ? [secret.replaceAll(' ', '+')] : [])].flatMap((spelling) =>
    spansOf(text, spelling),
  );
  if (secret.length >= UNMISTAKABLE_LENGTH) return spans;
  return spans.filter(
    (span) =>
      standsAlone(text, span) && (isDistinctive(credential) || followsItsName(text, span, credential)),
  );
}

function isSameName(a: string, b: string): boolean {
  return a.toLowerCase().replaceAll('_', '-') === b.toLowerCase().replaceAll('_', '-');
}

/**
 * Takes out of a reply the credentials that its request carried, and gives the paths where they stood. Later steps
 * work with this data, so a credential that could be an ordinary word or number goes only where it stands under the
 * name that it was sent by.
 */
export function withoutEchoes<Value extends Json>(
  reply: Value,
  sent: readonly SentCredential[],
): { value: Value; paths: string[] } {
  const paths: string[] = [];
  const keys: (string | number)[] = [];
  const tokens = sent.filter(({ isPassword }) => !isPassword);

  function withoutAny(text: string, credentials: readonly SentCredential[]): string {
    return redacted(text, (decoded) => credentials.flatMap((credential) => echoesIn(decoded, credential)));
  }

  function noted(cleaned: string): string {
    paths.push(keys.join('.'));
    return cleaned;
  }

  function below(key: string | number, value: Json, field: string): Json {
    keys.push(key);
    const cleaned = clean(value, field);
    keys.pop();
    return cleaned;
  }

  function cleanField([key, value]: [string, Json]): [string, Json] {
    const name = withoutAny(key, tokens);
    return [name === key ? key : noted(name), below(name, value, key)];
  }

  function clean(value: Json, field: string): Json {
    if (value === null || typeof value === 'boolean') return value;
    if (Array.isArray(value)) return value.map((item, index) => below(index, item, field));
    if (isObject(value)) return Object.fromEntries(Object.entries(value).map(cleanField));
    const text = String(value);
    if (tokens.some(({ name, secret }) => text === secret && isSameName(field, name))) return noted(REDACTED);
    const cleaned = withoutAny(text, sent);
    return cleaned === text ? value : noted(cleaned);
  }

  return { value: sent.length > 0 ? (clean(reply, '') as Value) : reply, paths };
}
