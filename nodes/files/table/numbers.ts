export type DecimalMark = '.' | ',';

const SIGNS = /[\p{Sc}\s'’]/gu;
const WRITTEN: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?(e[-+]?\d+)?$/i,
  ',': /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[-+]?\d+)?$/i,
};

/** A number as people write it, such as `1.234,50 €`, `(12)` or `7%`. Undefined if it is none, or would lose digits. */
export function readNumber(written: string, mark: DecimalMark): number | undefined {
  const bare = written.normalize('NFKC').replace(SIGNS, '').replace(/[−–]/, '-');
  const negated = /^-(.*)$|^(.*)-$|^\((.*)\)$/.exec(bare)?.slice(1).join('');
  const unsigned = negated ?? bare.replace(/^\+/, '');
  const digits = unsigned.replace(/%$/, '');
  if (!/\d/.test(digits) || !WRITTEN[mark].test(digits)) return undefined;
  const plain = digits.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.');
  const size = Number(digits === unsigned ? plain : `${plain}e-2`);
  if (!Number.isFinite(size) || (size > Number.MAX_SAFE_INTEGER && !/e/i.test(plain))) return undefined;
  return negated === undefined || size === 0 ? size : -size;
}
