import { type Numeric, readNumber } from '../long-number.ts';

export const DECIMAL_MARKS = ['.', ','] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** A space or an apostrophe between digits groups thousands, so `12 34` is no number. */
const SIGNS = /\p{Sc}|(?<!\d)\s|\s(?!\d)|[\s'’](?=\d{3}(?!\d))/gu;
const WRITTEN: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?(e[-+]?\d{1,3})?$/i,
  ',': /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[-+]?\d{1,3})?$/i,
};

function hundredthOf(plain: string): string {
  const [, whole = '', fraction = '', exponent = ''] = /^(\d*)\.?(\d*)(.*)$/.exec(plain) ?? [];
  const digits = whole.padStart(3, '0');
  return `${digits.slice(0, -2)}.${digits.slice(-2)}${fraction}${exponent}`;
}

/** A number as people write it, such as `1.234,50 €`, `(12)` or `7%`, with all its digits. Undefined if it is none. */
export function readWrittenNumber(written: string, mark: DecimalMark): Numeric | undefined {
  if ((mark === '.' ? /^\d+(\.\d+)?$/ : /^\d+$/).test(written)) return readNumber(written);
  const bare = written.normalize('NFKC').replace(SIGNS, '').replace(/[−–]/, '-');
  const negated = /^-(.*)$|^(.*)-$|^\((.*)\)$/.exec(bare)?.slice(1).join('');
  const unsigned = negated ?? bare.replace(/^\+/, '');
  const digits = unsigned.replace(/%$/, '');
  if (!/^[.,]?\d/.test(digits) || !WRITTEN[mark].test(digits)) return undefined;
  const plain = digits.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.');
  const size = digits === unsigned ? plain : hundredthOf(plain);
  return readNumber(negated === undefined || Number(size) === 0 ? size : `-${size}`);
}
