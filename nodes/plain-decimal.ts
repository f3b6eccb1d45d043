/** A number with no exponent, which few other systems read wherever they read a number. */
export function plainDecimal(value: number): string {
  const text = String(value);
  return text.includes('e')
    ? value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
    : text;
}
