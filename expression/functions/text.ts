import { characterCount, sliceCharacters } from '@/lib/characters';
import { type Budget, checkListLength, checkTextLength } from '../values/budget';
import { matchesPattern } from '../values/pattern';
import { contains, toText } from '../values/values';
import { type Builtin, builtin } from './builtin';
import { anything, list, optional, text, whole } from './parameters';

const ELLIPSIS = '...';

function padding(value: string, length: number, pad: string): string {
  const missing = length - characterCount(value);
  if (missing <= 0 || pad === '') return '';
  checkTextLength(missing);
  const width = characterCount(pad);
  return pad.repeat(Math.floor(missing / width)) + sliceCharacters(pad, 0, missing % width);
}

function trimmed(value: string, characters: string, side: 'left' | 'right', budget: Budget): string {
  budget.spend(value.length + characters.length);
  const unwanted = new Set(characters);
  const points = [...value];
  const kept = (point: string): boolean => !unwanted.has(point);
  if (side === 'right') return points.slice(0, points.findLastIndex(kept) + 1).join('');
  return points.some(kept) ? points.slice(points.findIndex(kept)).join('') : '';
}

function pieces(value: string, separator: string, budget: Budget): string[] {
  if (separator === '') {
    budget.spend(value.length);
    return [...value];
  }
  budget.search(value, separator);
  const parts = value.split(separator);
  budget.spend(parts.length);
  return parts;
}

function joined(parts: string[], separator: string): string {
  checkTextLength(parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
}

export const textFunctions: Builtin[] = [
  builtin({
    names: ['upper', 'string.upcase'],
    parameters: [text('text')],
    summary: 'The text in upper case.',
    example: ['upper("dock")', 'DOCK'],
    call: ([value]) => value.toUpperCase(),
  }),
  builtin({
    names: ['lower', 'string.downcase'],
    parameters: [text('text')],
    summary: 'The text in lower case.',
    example: ['lower("E2801160")', 'e2801160'],
    call: ([value]) => value.toLowerCase(),
  }),
  builtin({
    names: ['capitalize', 'string.capitalize'],
    parameters: [text('text')],
    summary: 'The text with its first letter in upper case.',
    example: ['capitalize("door three")', 'Door three'],
    call: ([value]) => value.replace(/^./su, (first) => first.toUpperCase()),
  }),
  builtin({
    names: ['trim', 'string.strip'],
    parameters: [text('text')],
    summary: 'The text without white space at either end.',
    example: ['trim("  A-1 ")', 'A-1'],
    call: ([value]) => value.trim(),
  }),
  builtin({
    names: ['trimLeft'],
    parameters: [text('text'), optional(text('characters'))],
    summary: 'Removes any of the characters, or else white space, from the start.',
    example: ['trimLeft("00420", "0")', '420'],
    call: ([value, characters], { budget }) =>
      characters === undefined ? value.trimStart() : trimmed(value, characters, 'left', budget),
  }),
  builtin({
    names: ['trimRight'],
    parameters: [text('text'), optional(text('characters'))],
    summary: 'Removes any of the characters, or else white space, from the end.',
    example: ['trimRight("orders//", "/")', 'orders'],
    call: ([value, characters], { budget }) =>
      characters === undefined ? value.trimEnd() : trimmed(value, characters, 'right', budget),
  }),
  builtin({
    names: ['split', 'string.split'],
    parameters: [text('text'), text('separator')],
    summary: 'The pieces between the separators. An empty separator gives each character.',
    example: ['split("A-12-3", "-")', ['A', '12', '3']],
    call: ([value, separator], { budget }) => {
      const parts = pieces(value, separator, budget);
      checkListLength(parts.length);
      return parts;
    },
  }),
  builtin({
    names: ['join', 'array.join'],
    makesText: true,
    parameters: [list('list'), optional(text('separator'))],
    summary: 'The items as one text.',
    example: ['join(["A", 12], "-")', 'A-12'],
    call: ([items, separator = '']) => joined(items.map(toText), separator),
  }),
  builtin({
    names: ['replace'],
    parameters: [text('text'), text('old'), text('new')],
    summary: 'Replaces the first occurrence. Both are plain text, not patterns.',
    example: ['replace("1.2.3", ".", ",")', '1,2.3'],
    call: ([value, old, replacement], { budget }) => {
      budget.search(value, old);
      return value.replace(old, () => replacement);
    },
  }),
  builtin({
    names: ['replaceAll', 'string.replace'],
    parameters: [text('text'), text('old'), text('new')],
    summary: 'Replaces every occurrence.',
    example: ['replaceAll("a b c", " ", "_")', 'a_b_c'],
    call: ([value, old, replacement], { budget }) => joined(pieces(value, old, budget), replacement),
  }),
  builtin({
    names: ['substring'],
    parameters: [text('text'), whole('start'), optional(whole('end'))],
    summary:
      'The characters from `start` up to, but without, `end`. A negative position counts from the end.',
    example: ['substring("PAL-0042", 0, 3)', 'PAL'],
    call: ([value, start, end]) => sliceCharacters(value, start, end),
  }),
  builtin({
    names: ['string.slice'],
    parameters: [text('text'), whole('start'), optional(whole('length'))],
    summary: '`length` characters from `start` on.',
    example: ['"PAL-0042" | string.slice 4 2', '00'],
    call: ([value, start, length]) =>
      sliceCharacters(
        sliceCharacters(value, start),
        0,
        length === undefined ? undefined : Math.max(0, length),
      ),
  }),
  builtin({
    names: ['truncate', 'string.truncate'],
    parameters: [text('text'), whole('length')],
    summary: 'At most `length` characters, counting the `...` that marks a cut.',
    example: ['truncate("refrigerated", 8)', 'refri...'],
    call: ([value, length]) => {
      if (characterCount(value) <= length) return value;
      const kept = sliceCharacters(value, 0, Math.max(0, length - ELLIPSIS.length));
      return kept + ELLIPSIS.slice(0, Math.max(0, length));
    },
  }),
  builtin({
    names: ['append', 'string.append'],
    makesText: true,
    parameters: [text('text'), text('ending')],
    summary: 'The text with the ending after it.',
    example: ['12 | string.append " kg"', '12 kg'],
    call: ([value, ending]) => value + ending,
  }),
  builtin({
    names: ['startsWith', 'string.starts_with'],
    parameters: [text('text'), text('start')],
    summary: 'Whether the text starts so.',
    example: ['startsWith("3034F8", "30")', true],
    call: ([value, start]) => value.startsWith(start),
  }),
  builtin({
    names: ['endsWith', 'string.ends_with'],
    parameters: [text('text'), text('end')],
    summary: 'Whether the text ends so.',
    example: ['endsWith("orders.csv", ".pdf")', false],
    call: ([value, end]) => value.endsWith(end),
  }),
  builtin({
    names: ['contains', 'includes', 'string.contains', 'array.contains'],
    parameters: [anything('textOrList'), anything('part')],
    summary: 'Whether the text has that part, or the list that item.',
    example: ['contains("door jammed", "jam")', true],
    call: ([value, part], { budget }) => {
      budget.search(value, part);
      return contains(value, part);
    },
  }),
  builtin({
    names: ['padLeft'],
    makesText: true,
    parameters: [text('text'), whole('length'), optional(text('pad'))],
    summary: 'Fills the start, with spaces unless told otherwise, up to the length.',
    example: ['padLeft(7, 3, "0")', '007'],
    call: ([value, length, pad = ' ']) => padding(value, length, pad) + value,
  }),
  builtin({
    names: ['padRight'],
    makesText: true,
    parameters: [text('text'), whole('length'), optional(text('pad'))],
    summary: 'Fills the end, with spaces unless told otherwise, up to the length.',
    example: ['padRight("A", 3, ".")', 'A..'],
    call: ([value, length, pad = ' ']) => value + padding(value, length, pad),
  }),
  builtin({
    names: ['matches'],
    parameters: [text('text'), text('pattern')],
    summary: 'Whether the regular expression (RE2 syntax) matches anywhere in the text.',
    example: ['matches("PO-8721", "^PO-\\d+$")', true],
    call: ([value, pattern], { budget }) => matchesPattern(value, pattern, budget),
  }),
  builtin({
    names: ['raw'],
    parameters: [anything('value')],
    summary: 'Keeps a block from being escaped in HTML or XML. It must be the outermost call of its block.',
    example: ['raw("<b>")', '<b>'],
    cheap: true,
    call: ([value]) => value,
  }),
];
