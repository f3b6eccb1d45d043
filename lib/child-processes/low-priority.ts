import type { ChildProcess } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';

/** A call that takes longer is heavy work. */
export const HEAVY_CALL_MS = 200;

const NICENESS = constants.priority.PRIORITY_BELOW_NORMAL;

/** Has a detached process that does heavy work yield to the servers. It cannot be undone. */
export function lowerPriority({ pid }: ChildProcess): void {
  if (!pid) return;
  try {
    setPriority(pid, NICENESS);
    // Where Linux shares the processors among sessions first, a niceness counts only within one, and it has its own.
    writeFileSync(`/proc/${pid}/autogroup`, String(NICENESS));
  } catch {
    // It has ended already, has inherited a priority that is lower still, or is in no such group.
  }
}
