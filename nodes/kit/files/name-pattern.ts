/** `*` is any text and `?` any character, and case does not count. Unlike a regular expression, it cannot blow up. */
export function matchesName(pattern: string, name: string): boolean {
  const wanted = [...pattern.normalize().toLowerCase()];
  const given = [...name.normalize().toLowerCase()];
  let at = 0;
  let lastStar: { at: number; index: number } | undefined;
  for (let index = 0; index < given.length; ) {
    if (wanted[at] === '*') lastStar = { at: ++at, index };
    else if (wanted[at] === '?' || wanted[at] === given[index]) [at, index] = [at + 1, index + 1];
    else if (lastStar) [at, index] = [lastStar.at, ++lastStar.index];
    else return false;
  }
  return wanted.slice(at).every((character) => character === '*');
}
