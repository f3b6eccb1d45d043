import { TASK_LIMITS } from '@/model/tasks';

/** A site's clock and ours may differ a little, and a read just before a task is better counted than lost. */
export const CLOCK_LEEWAY_MS = 5_000;

export interface TagRead {
  epc: string;
  gtin: string | null;
  atMs: number;
  /** An earlier task at this point found it lately, so it is taken to be still standing there. */
  isLingering: boolean;
}

interface OpenLine {
  position: number;
  epc: string | null;
  gtin: string | null;
  left: number;
}

export interface OpenTask {
  id: string;
  createdAtMs: number;
  unexpected: number;
  /** Those that the reads could fill, in their order. */
  lines: OpenLine[];
  /** Those of the reads that it has already as unexpected. */
  strays: ReadonlySet<string>;
}

export interface Allotment {
  taskId: string;
  read: TagRead;
  /** Null if it is unexpected. */
  line: number | null;
}

/**
 * Says which task each tag counts for: the oldest that names its EPC, or else the oldest that still lacks its
 * product. Nobody can tell whose load a tag that none wants came with, so it is unexpected in them all.
 * The tasks are given oldest first, and no tag has been found for any of them before.
 */
export function allot(tasks: OpenTask[], reads: TagRead[]): Allotment[] {
  const slots = Map.groupBy(
    tasks.flatMap((task) => task.lines.map((line) => ({ ...line, task }))),
    ({ epc, gtin }) => (epc ? `epc ${epc}` : `gtin ${gtin}`),
  );
  const room = new Map(tasks.map((task) => [task, TASK_LIMITS.unexpectedTags - task.unexpected]));
  const allotments: Allotment[] = [];
  for (const read of reads) {
    const { epc, gtin, atMs, isLingering } = read;
    const counts = (task: OpenTask): boolean =>
      atMs >= task.createdAtMs - CLOCK_LEEWAY_MS && !task.strays.has(epc);
    const slotFor = (key: string) => slots.get(key)?.find(({ left, task }) => left > 0 && counts(task));
    const slot = slotFor(`epc ${epc}`) ?? (isLingering ? undefined : slotFor(`gtin ${gtin}`));
    if (slot) {
      slot.left -= 1;
      allotments.push({ taskId: slot.task.id, read, line: slot.position });
    } else if (!isLingering) {
      for (const [task, left] of room) {
        if (left <= 0 || !counts(task)) continue;
        room.set(task, left - 1);
        allotments.push({ taskId: task.id, read, line: null });
      }
    }
  }
  return allotments;
}
