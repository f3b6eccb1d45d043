import type { ReactNode } from 'react';
import { StatusIcon } from '@/app/_ui/status';
import type { TaskCounts, TaskStatus } from '@/model/tasks';

const LOOKS = {
  OPEN: { word: 'Open', like: 'WAITING' },
  COMPLETED: { word: 'Completed', like: 'SUCCEEDED' },
  CANCELLED: { word: 'Cancelled', like: 'CANCELLED' },
} as const;

export function TaskState({ status }: { status: Uppercase<TaskStatus> }): ReactNode {
  return (
    <span className="inline-flex items-center gap-1.5 align-middle">
      <StatusIcon status={LOOKS[status].like} />
      {LOOKS[status].word}
    </span>
  );
}

export function Progress({ found, expected }: Pick<TaskCounts, 'found' | 'expected'>): ReactNode {
  return (
    <svg aria-hidden className="h-1.5 w-full rounded-full bg-hover">
      <rect
        height="100%"
        width={`${(100 * found) / (expected || 1)}%`}
        className={found === expected ? 'fill-good' : 'fill-accent'}
      />
    </svg>
  );
}

export function antennasInWords(antennas: readonly number[]): string {
  if (antennas.length === 0) return 'All antennas';
  return `${antennas.length === 1 ? 'Antenna' : 'Antennas'} ${antennas.join(', ')}`;
}
