import type { ChildProcess } from 'node:child_process';
import { constants, setPriority } from 'node:os';

/** Has a process that does heavy work give way to the servers. It cannot be undone. */
export function lowerPriority({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It has ended already, or has inherited a priority that is lower still.
  }
}
