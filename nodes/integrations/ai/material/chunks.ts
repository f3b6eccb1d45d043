import { StepError } from '@/model/errors';
import { grouped } from '@/model/limits';

const MAX_CHUNKS = 200;

const BREAKS = ['\n\n', '\n', '. ', ' '];

/** After the best break in the second half, so that no part is tiny. */
function endOfChunk(window: string): number {
  for (const mark of BREAKS) {
    const at = window.lastIndexOf(mark);
    if (at >= window.length / 2) return at + mark.length;
  }
  return window.isWellFormed() ? window.length : window.length - 1;
}

/** Parts that join to the text again. They do not overlap, or a line at a seam would be extracted twice. */
export function chunksOf(text: string, size: number): string[] {
  const chunks: string[] = [];
  let at = 0;
  while (text.length - at > size) {
    const end = at + endOfChunk(text.slice(at, at + size));
    if (chunks.push(text.slice(at, end)) >= MAX_CHUNKS) {
      throw new StepError(
        'TOO_LARGE',
        `The input's ${grouped(text.length)} characters make more than the limit of ${MAX_CHUNKS} parts; raise "chunkCharacters".`,
      );
    }
    at = end;
  }
  return [...chunks, text.slice(at)];
}
