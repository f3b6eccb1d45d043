declare global {
  interface JSON {
    /** Missing in browsers from before 2025. */
    rawJSON?(text: string): unknown;
  }
}

/** A number that a double cannot hold, such as a 19-digit id. Only `readNumber` makes one from outside text. */
export class LongNumber {
  /** In JSON's syntax. */
  readonly text: string;

  // Isolated calls run this file from source, where Node.js takes no parameter properties.
  constructor(text: string) {
    this.text = text;
  }

  toString(): string {
    return this.text;
  }

  toJSON(): unknown {
    return JSON.rawJSON?.(this.text) ?? this.text;
  }
}

export type Numeric = number | LongNumber;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || value instanceof LongNumber;
}

/** A whole long number. */
export function isLongId(value: unknown): boolean {
  return value instanceof LongNumber && /^-?\d+$/.test(value.text);
}

/** Whether the text is a whole number that fits a database's `bigint`. */
export function isInt64(text: string): boolean {
  return /^-?\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
}

/** The nearest double, for a measurement or a limit, where the last digits do not matter. */
export function toDouble(value: Numeric): number {
  return typeof value === 'number' ? value : Number(value.text);
}

const DIGITS_OF_ANY_DOUBLE = 15;
const PARTS = /^([-+]?)(\d*)\.?(\d*)(e[-+]?\d+)?$/i;

function withoutLeadingZeros(digits: string): string {
  return digits.replace(/^0+/, '');
}

// The pattern /0+$/ would take quadratic time.
function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end -= 1;
  return digits.slice(0, end);
}

function significantDigits(written: string): string {
  const [, , whole = '', fraction = ''] = PARTS.exec(written) ?? [];
  return withoutTrailingZeros(withoutLeadingZeros(whole + fraction));
}

/** Reads a decimal number, with or without a sign, a point and an exponent, and loses none of its digits. */
export function readNumber(written: string): Numeric {
  const double = Number(written);
  if (written.length <= DIGITS_OF_ANY_DOUBLE && !/e/i.test(written)) return double;

  const [, sign, whole = '', decimals = '', exponent = ''] = PARTS.exec(written) ?? [];
  // Past 2^53 a double prints some ids rightly by chance, and still is another number to a database.
  const isPastSafe = exponent === '' && Math.abs(double) > Number.MAX_SAFE_INTEGER;
  if (!isPastSafe && significantDigits(written) === significantDigits(String(double))) return double;

  // Some exports write every number with a point, ids included.
  const fraction = withoutTrailingZeros(decimals);
  return new LongNumber(
    `${sign === '-' ? '-' : ''}${withoutLeadingZeros(whole) || '0'}${fraction && `.${fraction}`}${exponent}`,
  );
}

/** With this header, GraphQL answers with long numbers as JSON numbers, and not as text. */
export const EXACT_NUMBERS_HEADER = 'x-exact-numbers';
