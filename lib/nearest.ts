import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 100;

/** The end of a sentence about an unknown name: a suggestion when there is one, else a full stop. */
export function suggest(unknown: string, known: Iterable<string>): string {
  const wanted = unknown.slice(0, MAX_COMPARED_LENGTH).toLowerCase();
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const name of known) {
    const edits = distance(wanted, name.toLowerCase());
    if (edits < least) [nearest, least] = [name, edits];
  }
  return nearest === undefined ? '.' : `; did you mean "${nearest}"?`;
}
