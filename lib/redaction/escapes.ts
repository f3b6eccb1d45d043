/** A way of writing characters that hides them from a plain search. */
export interface Escape {
  pattern: RegExp;
  decode(written: string): string;
}

export type Span = [start: number, end: number];

const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const utf8 = new TextDecoder();

export const ESCAPES: Escape[] = [
  {
    // One character of UTF-8 at a time, so that each has a place of its own in the text.
    pattern: /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3}/gi,
    decode: (written) =>
      utf8.decode(Uint8Array.from(written.slice(1).split('%'), (byte) => Number.parseInt(byte, 16))),
  },
  {
    pattern: /\\(?:u[\da-fA-F]{4}|["'\\/nrtbf])/g,
    decode: (written) =>
      written.length > 2
        ? String.fromCharCode(Number.parseInt(written.slice(2), 16))
        : (CONTROLS[written.slice(1)] ?? written.slice(1)),
  },
  {
    pattern: /&(?:amp|lt|gt|quot|apos|#\d{1,6}|#x[\da-fA-F]{1,5});/g,
    decode: (written) =>
      ENTITIES[written.slice(1, -1)] ?? String.fromCodePoint(Number(`0${written.slice(2, -1)}`)),
  },
];

/** Where spans of the decoded text lie in the text as it was written. They must be in order and apart. */
export function spansAsWritten(text: string, { pattern, decode }: Escape, spans: Span[]): Span[] {
  const matches = text.matchAll(pattern);
  let next = matches.next().value;
  let shift = 0;
  function asWritten(position: number): number {
    for (; next && next.index - shift < position; next = matches.next().value)
      shift += next[0].length - decode(next[0]).length;
    return position + shift;
  }
  return spans.map(([start, end]) => [asWritten(start), asWritten(end)]);
}
