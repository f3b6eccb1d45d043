import type { Json } from '@/lib/json';
import type { StepRef } from './step';

export const TASK_STATUSES = ['open', 'completed', 'cancelled'] as const;
export type TaskStatus = (typeof TASK_STATUSES)[number];

export const TASK_LIMITS = {
  documents: 1_000,
  expectedTags: 50_000,
  unexpectedTags: 50_000,
  openAtAPoint: 200,
  readersAtPoints: 2_000,
} as const;

/** As it was given. The server checks it. */
export interface TaskOrder {
  point: string;
  name?: string | null | undefined;
  key?: string | null | undefined;
  autoComplete?: boolean | null | undefined;
  documents: Json;
}

export type TaskCounts = { expected: number; found: number; missing: number; unexpected: number };

export type TaskSummary = { id: string; name: string; point: string; status: TaskStatus; counts: TaskCounts };

export type TaskReport = TaskSummary & {
  found: string[];
  missing: { document: string | null; epc: string | null; gtin: string | null; quantity: number }[];
  unexpected: string[];
};

export interface TaskWait {
  step: StepRef;
  taskId: string;
  timeoutMs: number;
  /** Otherwise the task is cancelled when the wait times out or is cancelled. */
  leaveOpen: boolean;
}

export type TaskWaitEnd = { outcome: 'completed' | 'cancelled' | 'timeout'; report: TaskReport };
