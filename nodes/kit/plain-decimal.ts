import type { Numeric } from '@/lib/long-number';

/** A number with no exponent, which few other systems read wherever they read a number. */
export function plainDecimal(value: Numeric): string {
  const text = String(value);
  return typeof value === 'number' && text.includes('e')
    ? value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
    : text;
}
