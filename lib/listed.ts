/** The first few names in quotes, for a message: `"a", "b" and 3 more`. */
export function listed(names: readonly string[], max = 10): string {
  const named = names.slice(0, max).map((name) => `"${name}"`);
  return named.join(', ') + (names.length > max ? ` and ${names.length - max} more` : '');
}
