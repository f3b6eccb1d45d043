import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// Temporal's worker holds a spare copy of the workflow for its first ten seconds.
const STARTING_MS = 12_000;

/** Loading the code leaves about 100 MB of garbage in each process, which V8 keeps for minutes if it stays idle. */
export function shedMemoryOnceStarted(): void {
  setTimeout(() => {
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')({ type: 'major', flavor: 'last-resort' });
  }, STARTING_MS).unref();
}
