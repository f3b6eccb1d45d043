import Decimal from 'decimal.js';
import { describe } from '@/lib/json';
import { LongNumber, type Numeric, readNumber, toDouble } from '@/lib/long-number';
import { ValueError } from '../syntax/errors';

// Numbers keep a double's range, so this many digits hold any whole one, and bound the work of one operation.
const MAX_DIGITS = 400;
const RANGE = { maxE: 308, minE: -324 };
const Exact = Decimal.clone({ precision: MAX_DIGITS, ...RANGE });

/** A fraction with more digits than SQL's decimals have is taken to be endless, as a third is. */
const MAX_FRACTION_DIGITS = 38;
// Dividing takes time for each digit, and this is enough to tell whether a quotient of ordinary size ends.
const Short = Decimal.clone({ precision: 50, ...RANGE });
const MAX_SHORT_EXPONENT = 25;

/** From here up, a double has too few decimals left for money. */
const TRILLION = 1e12;
const DECIMALS_OF_TRILLIONS = 6;

const ONE = new Exact(1);

/** A result on its way through an expression. Division is left for last, so that `1 / 3 * 3` is 1. */
export class Ratio {
  constructor(
    readonly top: Decimal,
    readonly bottom: Decimal = ONE,
  ) {}

  /** What the next operation on it will cost. */
  get digits(): number {
    return this.top.sd() + this.bottom.sd();
  }
}

export type Amount = Numeric | Ratio;
export type Operation = (left: Amount, right: Amount) => Amount;

/** NaN and Infinity never come out, and neither does the negative zero that JSON cannot carry. */
export function finite(result: number): number {
  if (Number.isFinite(result)) return result + 0;
  throw new ValueError(Number.isNaN(result) ? 'The result is not a number.' : 'The result is too large.');
}

function toDecimal(value: Numeric): Decimal {
  const decimal = new Exact(typeof value === 'number' ? value : value.text);
  if (!decimal.isFinite() || decimal.sd() > MAX_DIGITS)
    throw new ValueError(`${describe(value)} has too many digits to compute with.`);
  return decimal;
}

function fromDecimal(decimal: Decimal): Numeric {
  const double = finite(decimal.toNumber());
  if (decimal.sd() <= 15 && Math.abs(double) <= Number.MAX_SAFE_INTEGER) return double;
  const isEndless = !decimal.isInteger() && decimal.sd() > MAX_FRACTION_DIGITS;
  if (isEndless && Math.abs(double) < TRILLION) return double;
  const kept = isEndless ? decimal.toDecimalPlaces(DECIMALS_OF_TRILLIONS) : decimal;
  const read = readNumber(kept.toString());
  return read instanceof LongNumber ? new LongNumber(kept.toFixed()) : read;
}

/** The number that an amount comes to. */
export function resolve(amount: Amount): Numeric {
  if (!(amount instanceof Ratio)) return amount;
  const { top, bottom } = amount;
  if (bottom === ONE) return fromDecimal(top);
  return fromDecimal((top.e - bottom.e > MAX_SHORT_EXPONENT ? Exact : Short).div(top, bottom));
}

function toRatio(amount: Amount): Ratio {
  return amount instanceof Ratio ? amount : new Ratio(toDecimal(amount));
}

// Sixteen significant digits or more, of which nine or more are decimals.
const FULL_OF_DECIMALS = /^-?(?:0\.0*[1-9]\d{15}|(?=[\d.]{17})[1-9]\d*\.\d{9})/;

/** Such a double, as a sensor's 23.100000381469727, has been rounded already. */
function isApproximate(amount: Amount): boolean {
  return typeof amount === 'number' && FULL_OF_DECIMALS.test(String(amount));
}

/** Prices and weights are whole numbers of ten-thousandths, which doubles compute with exactly. */
const SCALE = 1e4;
const MAX_UNITS = 1e15;

function unitsOf(amount: Amount): number {
  if (typeof amount !== 'number') return Number.NaN;
  const units = Math.round(amount * SCALE);
  return units / SCALE === amount && Math.abs(units) < MAX_UNITS ? units : Number.NaN;
}

/** `resultScale` is what its result is in when its operands are in ten-thousandths, if that works for it. */
function operation(
  onDoubles: (left: number, right: number) => number,
  onRatios: (left: Ratio, right: Ratio) => Amount,
  resultScale?: number,
): Operation {
  return (left, right) => {
    if (Number.isSafeInteger(left) && Number.isSafeInteger(right)) {
      const result = onDoubles(left as number, right as number);
      if (Number.isSafeInteger(result)) return result + 0;
    }
    if (resultScale) {
      const units = onDoubles(unitsOf(left), unitsOf(right));
      if (Number.isInteger(units) && Math.abs(units) < MAX_UNITS) return units / resultScale + 0;
    }

    // Exact work on an approximation would only give it more digits that mean nothing.
    if (isApproximate(left) || isApproximate(right)) {
      const [a, b] = [toDouble(resolve(left)), toDouble(resolve(right))];
      if (Math.max(Math.abs(a), Math.abs(b)) < TRILLION) return finite(onDoubles(a, b));
    }
    const result = onRatios(toRatio(left), toRatio(right));
    if (result instanceof Ratio && !(result.top.isFinite() && result.bottom.isFinite()))
      throw new ValueError('The result is too large.');
    return result;
  };
}

function times(left: Decimal, right: Decimal): Decimal {
  if (right === ONE) return left;
  return left === ONE ? right : left.times(right);
}

function overCommonBottom(method: 'plus' | 'minus' | 'mod'): (left: Ratio, right: Ratio) => Ratio {
  return (left, right) =>
    new Ratio(
      times(left.top, right.bottom)[method](times(right.top, left.bottom)),
      times(left.bottom, right.bottom),
    );
}

function refusingZero(divide: Operation): Operation {
  return (left, right) => {
    if (right === 0 || (right instanceof Ratio && right.top.isZero()))
      throw new ValueError('Cannot divide by zero.');
    return divide(left, right);
  };
}

function raise(base: Ratio, power: Ratio): Amount {
  const exponent = toDouble(resolve(power));
  const count = Math.abs(exponent);
  const digits = Math.max(base.top.sd(), base.bottom.sd()) * count;
  if (!Number.isInteger(exponent) || base.top.isZero() || digits > MAX_DIGITS * 3)
    return finite(toDouble(resolve(base)) ** exponent);
  const [top, bottom] = [base.top.pow(count), base.bottom === ONE ? ONE : base.bottom.pow(count)];
  return exponent < 0 ? new Ratio(bottom, top) : new Ratio(top, bottom);
}

export const add = operation((a, b) => a + b, overCommonBottom('plus'), SCALE);
export const subtract = operation((a, b) => a - b, overCommonBottom('minus'), SCALE);
export const remainder = refusingZero(operation((a, b) => a % b, overCommonBottom('mod'), SCALE));
export const power = operation((a, b) => a ** b, raise);

export const multiply = operation(
  (a, b) => a * b,
  (a, b) => new Ratio(a.top.times(b.top), times(a.bottom, b.bottom)),
  SCALE * SCALE,
);

export const divide = refusingZero(
  operation(
    (a, b) => a / b,
    (a, b) => new Ratio(times(a.top, b.bottom), times(a.bottom, b.top)),
  ),
);

export function sum(numbers: Numeric[], onResult: (result: Amount) => Amount): Amount {
  if (numbers.some(isApproximate) && numbers.every((each) => typeof each === 'number'))
    return finite(numbers.reduce((total, each) => total + each, 0));
  return numbers.reduce<Amount>((total, each) => onResult(add(total, each)), 0);
}

export function negate(amount: Amount): Amount {
  return typeof amount === 'number' ? 0 - amount : subtract(0, amount);
}

const ROUNDINGS = {
  nearest: Decimal.ROUND_HALF_UP,
  floor: Decimal.ROUND_FLOOR,
  ceil: Decimal.ROUND_CEIL,
  towardZero: Decimal.ROUND_DOWN,
} as const;

/** With negative `decimals`, it rounds to tens, hundreds and so on. */
export function round(value: Numeric, way: keyof typeof ROUNDINGS, decimals = 0): Numeric {
  if (decimals >= 0 && Number.isInteger(value)) return value;
  const decimal = toDecimal(value);
  if (decimals >= 0)
    return fromDecimal(decimal.toDecimalPlaces(Math.min(decimals, MAX_DIGITS), ROUNDINGS[way]));
  return fromDecimal(decimal.toNearest(`1e${Math.min(-decimals, RANGE.maxE)}`, ROUNDINGS[way]));
}

export function squareRoot(value: Numeric): Numeric {
  const root = finite(Math.sqrt(toDouble(value)));
  // The double's root of 1.21 is 1.1, but that of 0.0841 is 0.29000000000000004.
  const short = Number(root.toPrecision(15));
  return compareNumbers(resolve(multiply(short, short)), value) === 0 ? short : root;
}

/** Negative, zero or positive, as `left` is less than, equal to or more than `right`. */
export function compareNumbers(left: Numeric, right: Numeric): number {
  const [a, b] = [toDouble(left), toDouble(right)];
  if (a !== b) return a < b ? -1 : 1;
  return typeof left === 'number' && typeof right === 'number'
    ? 0
    : new Decimal(String(left)).cmp(String(right));
}
