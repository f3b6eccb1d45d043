// A character is a Unicode code point. These walk the text in place, as spreading a long one into a list is dear.

const SURROGATE = /[\ud800-\udfff]/;
const LAST_SINGLE_UNIT = 0xffff;

function after(text: string, offset: number): number {
  return offset + ((text.codePointAt(offset) ?? 0) > LAST_SINGLE_UNIT ? 2 : 1);
}

export function characterCount(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; offset = after(text, offset)) count += 1;
  return count;
}

function offsetOf(text: string, position: number): number {
  let offset = 0;
  let left = position < 0 ? characterCount(text) + position : position;
  for (; left > 0 && offset < text.length; left -= 1) offset = after(text, offset);
  return offset;
}

/** Like `slice`, a negative position counts from the end. */
export function sliceCharacters(text: string, start: number, end?: number): string {
  return text.slice(offsetOf(text, start), end === undefined ? undefined : offsetOf(text, end));
}
