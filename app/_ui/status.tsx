import {
  CircleCheckIcon,
  CircleDashedIcon,
  CircleSlashIcon,
  CircleXIcon,
  ClockIcon,
  LoaderCircleIcon,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunStatus } from '@/model/run';

export type Status = Uppercase<RunStatus>;

export const STATUSES: Record<Status, { word: string; Icon: LucideIcon; colour: string }> = {
  QUEUED: { word: 'Queued', Icon: CircleDashedIcon, colour: 'text-muted' },
  RUNNING: { word: 'Running', Icon: LoaderCircleIcon, colour: 'text-accent motion-safe:animate-spin' },
  WAITING: { word: 'Waiting', Icon: ClockIcon, colour: 'text-caution' },
  SUCCEEDED: { word: 'Succeeded', Icon: CircleCheckIcon, colour: 'text-good' },
  FAILED: { word: 'Failed', Icon: CircleXIcon, colour: 'text-bad' },
  CANCELLED: { word: 'Cancelled', Icon: CircleSlashIcon, colour: 'text-muted' },
};

export function StatusIcon({ status }: { status: Status }): ReactNode {
  const { Icon, colour } = STATUSES[status];
  return <Icon size={14} className={`shrink-0 ${colour}`} />;
}

export function StatusLabel({ status, word }: { status: Status; word?: string }): ReactNode {
  return (
    <span className="inline-flex items-center gap-1.5 align-middle">
      <StatusIcon status={status} />
      {word ?? STATUSES[status].word}
    </span>
  );
}
