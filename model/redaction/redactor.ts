import { isObject, type Json } from '../json';
import { ESCAPES, type Span, spansAsWritten } from './escapes';
import { spellingsOf } from './spellings';

export const REDACTED = '[secret]';

/** A URL within JSON, or within another URL, is escaped twice. */
const LAYERS_OF_ESCAPES = 2;
/** A run of this many of a secret's characters is no accident. A shorter secret must stand as a word of its own. */
const TELLING_LENGTH = 8;
const SHORTEST_CUT_IN_DATA = 12;
const SHORTEST_CUT_IN_MESSAGE = 4;
const CUT_MARK = /^(…|\.\.\.|\*\*\*|$)/;
const WORD = /[\p{L}\p{N}]/u;

type Finder = (text: string) => Span[];

function wholes(text: string, spelling: string): Span[] {
  const spans: Span[] = [];
  for (let at = text.indexOf(spelling); at >= 0; at = text.indexOf(spelling, at + spelling.length)) {
    const end = at + spelling.length;
    if (spelling.length >= TELLING_LENGTH || !WORD.test(text.charAt(at - 1) + text.charAt(end)))
      spans.push([at, end]);
  }
  return spans;
}

/** Beginnings of the secret that run into the end of the text, or into a mark of something left out. */
function cutOff(text: string, spelling: string, shortest: number): Span[] {
  if (spelling.length <= shortest) return [];
  const spans: Span[] = [];
  const head = spelling.slice(0, shortest);
  for (let at = text.indexOf(head), end = 0; at >= 0; at = text.indexOf(head, end)) {
    for (end = at + shortest; end < text.length && text[end] === spelling[end - at]; ) end += 1;
    if (CUT_MARK.test(text.slice(end, end + 3))) spans.push([at, end]);
  }
  return spans;
}

function merged(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

function throughEscapes(text: string, find: Finder, layers: number): Span[] {
  const hidden = (layers > 0 ? ESCAPES : []).flatMap((scheme) => {
    const decoded = text.replace(scheme.pattern, scheme.decode);
    return decoded === text ? [] : spansAsWritten(text, scheme, throughEscapes(decoded, find, layers - 1));
  });
  return merged([...find(text), ...hidden]);
}

function without(text: string, find: Finder): string {
  let kept = '';
  let from = 0;
  for (const [start, end] of throughEscapes(text, find, LAYERS_OF_ESCAPES)) {
    kept += text.slice(from, start) + REDACTED;
    from = end;
  }
  return kept + text.slice(from);
}

function withoutAnywhere(value: Json, find: Finder): Json {
  if (typeof value === 'string') return without(value, find);
  if (typeof value === 'number') return find(String(value)).length > 0 ? REDACTED : value;
  if (Array.isArray(value)) return value.map((item) => withoutAnywhere(item, find));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [without(key, find), withoutAnywhere(item, find)]),
  );
}

/** Removes secrets from values, however they are escaped or encoded. */
export class Redactor {
  private readonly spellings: string[];
  private fragments: Set<string> | undefined;

  constructor(secrets: readonly string[]) {
    this.spellings = [...new Set(secrets.flatMap(spellingsOf))];
  }

  /** For what later steps work with. What only resembles a secret stays, as two tokens often share a part. */
  data<Value extends Json>(value: Value): Value {
    return withoutAnywhere(value, (text) => this.spansIn(text, SHORTEST_CUT_IN_DATA)) as Value;
  }

  /** For what only people read. Errors quote from the middle of things, so any telling fragment goes too. */
  message<Value extends Json>(value: Value): Value {
    return withoutAnywhere(value, (text) => [
      ...this.spansIn(text, SHORTEST_CUT_IN_MESSAGE),
      ...this.fragmentsIn(text),
    ]) as Value;
  }

  private spansIn(text: string, shortestCut: number): Span[] {
    return this.spellings.flatMap((spelling) => [
      ...wholes(text, spelling),
      ...cutOff(text, spelling, shortestCut),
    ]);
  }

  private fragmentsIn(text: string): Span[] {
    this.fragments ??= new Set(
      this.spellings.flatMap((spelling) =>
        Array.from({ length: spelling.length - TELLING_LENGTH + 1 }, (_, at) =>
          spelling.slice(at, at + TELLING_LENGTH),
        ),
      ),
    );
    const spans: Span[] = [];
    for (let end = TELLING_LENGTH; end <= text.length; end += 1)
      if (this.fragments.has(text.slice(end - TELLING_LENGTH, end))) spans.push([end - TELLING_LENGTH, end]);
    return spans;
  }
}
