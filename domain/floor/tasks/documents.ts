import { isDeepStrictEqual } from 'node:util';
import { isName } from '@/domain/kit/validate';
import { fullGtin, GTIN_FORM, hexOfEpc } from '@/lib/epc';
import { describe, isListOrObject, isObject, type Json, type JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';
import { TASK_LIMITS } from '@/model/tasks';

export interface Line {
  position: number;
  document: string | null;
  epc: string | null;
  gtin: string | null;
  quantity: number;
}

type Expectation = Pick<Line, 'epc' | 'gtin' | 'quantity'>;

const WHOLE_WORDS = /^(.{4}){1,31}$/;

function refusal(message: string): Refusal {
  return new Refusal('BAD_INPUT', message, { field: 'documents' });
}

function tooMany(): Refusal {
  return refusal(`A task can expect at most ${grouped(TASK_LIMITS.expectedTags)} tags.`);
}

function listOf(value: Json | undefined, what: string): Json[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw refusal(`The ${what} must be a list, not ${describe(value)}.`);
  if (value.length > TASK_LIMITS.expectedTags) throw tooMany();
  return value;
}

function tagOf(given: Json): Expectation {
  const written = isObject(given) ? given.epc : given;
  const epc = typeof written === 'string' ? hexOfEpc(written) : undefined;
  if (!epc || !WHOLE_WORDS.test(epc))
    throw refusal(`${describe(written ?? given)} is not an EPC in hex, with four digits to a word.`);
  return { epc, gtin: null, quantity: 1 };
}

/** Orders come from spreadsheets and forms, where a GTIN may be a number and a quantity text. */
function productOf(given: Json): Expectation {
  if (!isObject(given) || given.gtin === undefined || given.quantity === undefined)
    throw refusal(`A product must have a "gtin" and a "quantity", which ${describe(given)} has not.`);
  const gtin = typeof given.gtin === 'object' ? undefined : fullGtin(String(given.gtin));
  if (!gtin) throw refusal(`${describe(given.gtin)} is not ${GTIN_FORM}.`);
  const quantity =
    typeof given.quantity === 'string' && given.quantity.trim() ? Number(given.quantity) : given.quantity;
  if (typeof quantity !== 'number' || !Number.isInteger(quantity) || quantity < 0)
    throw refusal(
      `The quantity of ${gtin} must be a whole number from 0 up, not ${describe(given.quantity)}.`,
    );
  return { epc: null, gtin, quantity };
}

function nameOf({ name = null }: JsonObject): string | null {
  if (name === null || name === '') return null;
  if (isListOrObject(name) || !isName(String(name)))
    throw refusal(`A document's name must be one line of up to 200 characters, not ${describe(name)}.`);
  return String(name).trim();
}

/** An EPC that is given twice is expected once, and a quantity of 0 is left out. */
export function linesOf(documents: Json): { lines: Line[]; expected: number } {
  const given = listOf(documents, 'documents');
  if (given.length > TASK_LIMITS.documents)
    throw refusal(`A task can have at most ${grouped(TASK_LIMITS.documents)} documents.`);
  const lines: Line[] = [];
  const epcs = new Set<string | null>();
  let expected = 0;
  for (const each of given) {
    if (!isObject(each))
      throw refusal(`A document must be an object with "epcs" or "products", not ${describe(each)}.`);
    const document = nameOf(each);
    for (const line of [
      ...listOf(each.epcs, 'EPCs').map(tagOf),
      ...listOf(each.products, 'products').map(productOf),
    ]) {
      if (line.quantity === 0 || (line.epc && epcs.has(line.epc))) continue;
      epcs.add(line.epc);
      lines.push({ ...line, document, position: lines.length });
      expected += line.quantity;
    }
    if (expected > TASK_LIMITS.expectedTags) throw tooMany();
  }
  return { lines, expected };
}

function totalsOf(lines: Expectation[]): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { epc, gtin, quantity } of lines) {
    const key = epc ? `epc ${epc}` : `gtin ${gtin}`;
    totals.set(key, (totals.get(key) ?? 0) + quantity);
  }
  return totals;
}

/** Whether the same tags would complete both, whatever their order and the names of their documents. */
export function expectTheSame(some: Expectation[], others: Expectation[]): boolean {
  return isDeepStrictEqual(totalsOf(some), totalsOf(others));
}
