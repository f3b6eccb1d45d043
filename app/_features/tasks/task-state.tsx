import type { ReactNode } from 'react';
import { StatusLabel } from '@/app/_ui/status';
import type { TaskCounts, TaskStatus } from '@/model/tasks';

const LOOKS = {
  OPEN: { word: 'Open', like: 'WAITING' },
  COMPLETED: { word: 'Completed', like: 'SUCCEEDED' },
  CANCELLED: { word: 'Cancelled', like: 'CANCELLED' },
} as const;

export function TaskState({ status }: { status: Uppercase<TaskStatus> }): ReactNode {
  return <StatusLabel status={LOOKS[status].like} word={LOOKS[status].word} />;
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

export function FoundOf({ found, expected }: Pick<TaskCounts, 'found' | 'expected'>): ReactNode {
  return (
    <div className="space-y-1 tabular-nums">
      <div>
        {found.toLocaleString()} of {expected.toLocaleString()}
      </div>
      <Progress found={found} expected={expected} />
    </div>
  );
}

export function antennasInWords(antennas: readonly number[]): string {
  if (antennas.length === 0) return 'All antennas';
  return `${antennas.length === 1 ? 'Antenna' : 'Antennas'} ${antennas.join(', ')}`;
}
