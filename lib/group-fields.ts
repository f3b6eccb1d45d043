/** A name that is repeated gets a list of its values. */
export function groupFields(pairs: Iterable<[string, string]>): Record<string, string | string[]> {
  const groups = [...Map.groupBy(pairs, ([name]) => name)];
  return Object.fromEntries(
    groups.map(([name, own]) => [name, own.length > 1 ? own.map(([, value]) => value) : (own[0]?.[1] ?? '')]),
  );
}
