import { ESCAPES, type Span, spansAsWritten } from './escapes';

export const REDACTED = '[secret]';

/** A URL within JSON, or within another URL, is escaped twice. */
const LAYERS_OF_ESCAPES = 2;
const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

export type Finder = (text: string) => Span[];

export function spansOf(text: string, part: string): Span[] {
  const spans: Span[] = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length))
    spans.push([at, at + part.length]);
  return spans;
}

/** Whether it is not part of a longer word or name. */
export function standsAlone(text: string, [start, end]: Span): boolean {
  return !WORD_CHARACTER.test(text.charAt(start - 1) + text.charAt(end));
}

export function merged(spans: Span[]): Span[] {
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

/** Replaces what `find` finds, also where it is escaped for a URL, JSON or HTML. */
export function redacted(text: string, find: Finder): string {
  let kept = '';
  let from = 0;
  for (const [start, end] of throughEscapes(text, find, LAYERS_OF_ESCAPES)) {
    kept += text.slice(from, start) + REDACTED;
    from = end;
  }
  return kept + text.slice(from);
}
