import type { Json } from '@/lib/json';
import { extensionOf } from '@/lib/list-extensions';
import { LongNumber } from '@/lib/long-number';
import { grouped, LIMITS, megabytes } from '@/model/limits';
import { ValueError } from '../syntax/errors';
import { type Amount, Ratio } from './arithmetic';

interface Extent {
  /** Roughly the length of the value as JSON. */
  size: number;
  depth: number;
}

// Values are shared, so `reduce(list, [#acc, #acc], 0)` builds in 60 steps what no machine could write
// out. Remembering the large ones lets us see that at the cost of building them.
const knownExtents = new WeakMap<object, Extent>();
const WORTH_REMEMBERING = 250;
const SCALAR: Extent = { size: 2, depth: 0 };
const CHARACTERS_PER_UNIT_OF_WORK = 16;
const ITEMS_COPIED_PER_UNIT_OF_WORK = 16;
const WORK_BETWEEN_LOOKS = 10_000;
// V8 skips ahead by a table of this many characters. A longer part may be compared afresh at every place.
const MAX_QUICK_SEARCH_LENGTH = 250;

function extentOf(value: Json): Extent {
  if (typeof value === 'string') return { size: value.length + 2, depth: 0 };
  if (value === null || typeof value !== 'object') return SCALAR;
  if (value instanceof LongNumber) return { size: value.text.length, depth: 0 };
  const known = knownExtents.get(value);
  if (known) return known;
  const extension = extensionOf(value);
  const ofBase = extension && knownExtents.get(extension.base);
  const extent = ofBase ? { ...ofBase } : { size: 2, depth: 1 };
  const add = (child: Json, keyLength: number): void => {
    const { size, depth } = extentOf(child);
    extent.size += size + keyLength;
    extent.depth = Math.max(extent.depth, depth + 1);
  };
  if (Array.isArray(value)) for (const item of ofBase ? extension.added : value) add(item, 0);
  else for (const key in value) add(value[key] ?? null, key.length);
  if (extent.size >= WORTH_REMEMBERING) knownExtents.set(value, extent);
  return extent;
}

/** Roughly the length of the value as JSON, found without writing it out. */
export function sizeOf(value: Json): number {
  return extentOf(value).size;
}

export function checkTextLength(length: number): void {
  if (length > LIMITS.requestBytes) {
    throw new ValueError(`The result is larger than the limit of ${megabytes(LIMITS.requestBytes)}.`);
  }
}

export function checkListLength(length: number): void {
  if (length > LIMITS.listItems) {
    throw new ValueError(
      `A list of ${grouped(length)} items is over the limit of ${grouped(LIMITS.listItems)}.`,
    );
  }
}

/** Refuses a value that is too large or too deep to be written out. */
export function bounded<Value extends Json>(value: Value): Value {
  const { size, depth } = extentOf(value);
  checkTextLength(size);
  if (depth > 2 * LIMITS.jsonDepth) {
    throw new ValueError(`The result nests deeper than the limit of ${2 * LIMITS.jsonDepth} levels.`);
  }
  return value;
}

/** The work that one step's expressions may do between them. Counting it keeps results repeatable. */
export class Budget {
  private left: number = LIMITS.expressionWork;
  private nextLook = LIMITS.expressionWork - WORK_BETWEEN_LOOKS;

  /** `look` is called every so often while the work goes on, and may throw to end it. */
  constructor(private readonly look?: () => void) {}

  spend(units: number): void {
    this.left -= units;
    if (this.left >= this.nextLook) return;
    if (this.left < 0) {
      throw new ValueError(`This takes more than the limit of ${grouped(LIMITS.expressionWork)} operations.`);
    }
    this.nextLook = Math.max(this.left - WORK_BETWEEN_LOOKS, 0);
    this.look?.();
  }

  /** Pays for what looking for a part of a text may cost beyond reading both. */
  search(whole: Json, part: Json): void {
    if (typeof whole !== 'string' || sizeOf(part) <= MAX_QUICK_SEARCH_LENGTH) return;
    const places = Math.max(0, whole.length - sizeOf(part));
    this.spend((places * sizeOf(part)) / MAX_QUICK_SEARCH_LENGTH);
  }

  /** Pays for a decimal result, by its digits. */
  calculation(result: Amount): Amount {
    if (result instanceof Ratio) this.spend(result.digits);
    return result;
  }

  /** Pays for copying a list, which reads none of its items. */
  copy({ length }: Json[]): void {
    this.spend(length / ITEMS_COPIED_PER_UNIT_OF_WORK);
  }

  /** Pays for reading through a whole value. */
  scan(value: Json): void {
    if (typeof value === 'string') this.spend(value.length / CHARACTERS_PER_UNIT_OF_WORK);
    else if (value !== null && typeof value === 'object') this.spend(extentOf(value).size / 4);
  }
}
