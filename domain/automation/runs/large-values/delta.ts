/** A text as pieces of its own, and ranges of another text, which is its base. */
export type Delta = (string | Range)[];
type Range = [start: number, length: number];

// A copy stops this far short of where the texts differ. So a file's id is whole in the piece that first has it,
// where the sweep of files looks for it.
const MARGIN = 36;
const MIN_COPY = 4 * MARGIN;
const PROBE_LENGTH = 128;
const MAX_PROBES = 16;

/** The greatest length up to `max` at which two texts agree. Halving compares long stretches in few native calls. */
function agreeingLength(max: number, agree: (from: number, to: number) => boolean): number {
  let [low, high] = [0, max];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (agree(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

function commonPrefix(a: string, b: string): number {
  return agreeingLength(Math.min(a.length, b.length), (from, to) => a.slice(from, to) === b.slice(from, to));
}

function commonSuffix(a: string, b: string): number {
  const fromEnd = (text: string, from: number, to: number): string =>
    text.slice(text.length - to, text.length - from);
  return agreeingLength(
    Math.min(a.length, b.length),
    (...span) => fromEnd(a, ...span) === fromEnd(b, ...span),
  );
}

function copyOf(text: string, start: number): Delta {
  if (text.length < MIN_COPY) return text === '' ? [] : [text];
  return [text.slice(0, MARGIN), [start + MARGIN, text.length - 2 * MARGIN], text.slice(-MARGIN)];
}

/** Finds a few changes in linear time. What differs in many places is given whole. */
export function deltaOf(wholeText: string, wholeBase: string): Delta {
  let probes = 0;

  function between(text: string, base: string, offset: number): Delta {
    const head = commonPrefix(text, base);
    const tail = commonSuffix(text.slice(head), base.slice(head));
    return [
      ...copyOf(text.slice(0, head), offset),
      ...aroundProbe(
        text.slice(head, text.length - tail),
        base.slice(head, base.length - tail),
        offset + head,
      ),
      ...copyOf(text.slice(text.length - tail), offset + base.length - tail),
    ];
  }

  /** For texts that differ at both ends: if the middle of one is in the other, each half agrees at one end. */
  function aroundProbe(text: string, base: string, offset: number): Delta {
    if (text.length < 2 * PROBE_LENGTH || ++probes > MAX_PROBES) return [text];
    const at = Math.floor(text.length / 2);
    const probe = text.slice(at, at + PROBE_LENGTH);
    // From the middle outwards, since a text that repeats itself has the probe at its very start too.
    const later = base.indexOf(probe, base.length / 2);
    const found = later < 0 ? base.lastIndexOf(probe, base.length / 2) : later;
    if (found < 0) return [text];
    return [
      ...between(text.slice(0, at), base.slice(0, found), offset),
      ...between(text.slice(at), base.slice(found), offset + found),
    ];
  }

  const delta: Delta = [];
  // Joined, so that no id is cut between two pieces of its own.
  for (const piece of between(wholeText, wholeBase, 0)) {
    if (typeof piece === 'string' && typeof delta.at(-1) === 'string') delta.push(delta.pop() + piece);
    else delta.push(piece);
  }
  return delta;
}

/**
 * The text of the first delta, whose base is the text of the next, and so on down to `root`. It follows ranges down
 * the chain, and so builds none of the texts in between.
 */
export function textOf(chain: Delta[], root: string): string {
  const found: { at: number; text: string }[] = [];
  let wanted = [{ at: 0, start: 0, end: Number.POSITIVE_INFINITY }];
  for (const delta of [...chain, [root]]) {
    const inBase: typeof wanted = [];
    let offset = 0;
    for (const piece of delta) {
      const length = typeof piece === 'string' ? piece.length : piece[1];
      for (const range of wanted) {
        const [from, to] = [Math.max(range.start - offset, 0), Math.min(range.end - offset, length)];
        if (from >= to) continue;
        const at = range.at + offset + from - range.start;
        if (typeof piece === 'string') found.push({ at, text: piece.slice(from, to) });
        else inBase.push({ at, start: piece[0] + from, end: piece[0] + to });
      }
      offset += length;
    }
    wanted = inBase;
  }
  return found
    .sort((a, b) => a.at - b.at)
    .map(({ text }) => text)
    .join('');
}
