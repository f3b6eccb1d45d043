import { ExpressionError, ValueError } from '@/expression/syntax/errors';
import { toText } from '@/expression/values/values';
import type { Json } from '@/lib/json';
import { isLongId, isNumeric } from '@/lib/long-number';
import type { Evaluator } from '@/model/evaluator';
import { plainDecimal } from '@/nodes/kit/plain-decimal';
import { EVERY_SLOT, SLOT, withSlots } from '@/nodes/kit/value-slots';

/** A string, a field's name in braces, a slot, or a quote or brace that is never closed. */
const PIECE = new RegExp(
  [/"[^"\\]*(?:\\.[^"\\]*)*"/, /'[^'\\]*(?:\\.[^'\\]*)*'/, /\{[^}]*\}/, SLOT, /["'{].*/]
    .map(({ source }) => source)
    .join('|'),
  'gs',
);
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escaped(value: Json, quote: string): string {
  return toText(value).replace(
    /[\\'"\n\r\t]/g,
    (mark) => ESCAPES[mark] ?? (mark === '\\' || mark === quote ? `\\${mark}` : mark),
  );
}

function literal(value: Json): string {
  if (value === null) return 'BLANK()';
  if (typeof value === 'boolean') return value ? 'TRUE()' : 'FALSE()';
  if (!isNumeric(value) || isLongId(value)) return `"${escaped(value, '"')}"`;
  const digits = typeof value === 'number' ? plainDecimal(value) : value.text;
  return digits.startsWith('-') ? `(${digits})` : digits;
}

function faultIn(text: string): string | undefined {
  if (text.trim() !== '' && text.replace(EVERY_SLOT, '').trim() === '')
    return 'is only a value, which would match every record. Write the formula, with {{ }} for the values in it';
  for (const [piece] of text.matchAll(PIECE)) {
    if (piece.startsWith('\0') || !piece.includes('\0')) continue;
    if (piece.startsWith('{')) return "has {{ }} in a field's name, where no value can go";
    const unescaped = piece.replace(/\\[^\0]/gs, '');
    if (unescaped.includes('\\')) return 'has a backslash before {{ }}';
    if (unescaped.indexOf(piece.charAt(0), 1) !== unescaped.length - 1)
      return 'has a quote that is never closed';
  }
  return undefined;
}

/** Why values cannot go into this formula safely, as a phrase. */
export function formulaFault(source: string): string | undefined {
  if (source.includes('\0')) return 'must not hold a NUL character';
  try {
    return faultIn(withSlots(source).everyBranch);
  } catch (error) {
    // The check of templates reports this one, with its place.
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

/** Airtable has no parameters, so each value is written as a literal, or escaped within the string that it is in. */
export function fillFormula(source: string, evaluate: Evaluator): string {
  const template = withSlots(source);
  const text = template.text(evaluate);
  const fault = faultIn(text);
  if (fault) throw new ValueError(`The formula ${fault}.`);
  const valueAt = (index: string): Json => template.value(Number(index), evaluate);
  return text.replace(PIECE, (piece, index?: string) =>
    index === undefined
      ? piece.replace(EVERY_SLOT, (_slot, inner: string) => escaped(valueAt(inner), piece.charAt(0)))
      : literal(valueAt(index)),
  );
}
