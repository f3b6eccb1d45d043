import type { Json } from '@/lib/json';

export const RUN_STATUSES = ['queued', 'running', 'waiting', 'succeeded', 'failed', 'cancelled'] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export const STEP_STATUSES = ['running', 'waiting', 'succeeded', 'failed', 'cancelled'] as const;
export type StepStatus = (typeof STEP_STATUSES)[number];

export function isFinished(status: RunStatus): boolean {
  return status === 'succeeded' || status === 'failed' || status === 'cancelled';
}

/** What `$error` holds, and what a failed run reports. */
export type Failure = { message: string; node: string; code: string };

/** What a `respond` node tells the caller. */
export type Answer = { status: number; headers: Record<string, string>; body: Json };

/** An opaque handle. The bytes stay in the organization's file store. */
export type FileHandle = { id: string; name: string; mediaType: string; size: number };

/** What travels along an edge. */
export interface Payload {
  value: Json;
  files: FileHandle[];
}

/** A webhook call as `$request` shows it. Credentials are removed first. */
export type RequestFacts = { headers: Record<string, string>; query: Record<string, string | string[]> };

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'critical'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];
export type LogLine = { at: number; level: LogLevel; message: string };

/** For each step that was begun in an earlier run, by its name: the id of the run whose key it goes on using. */
export type KeptKeys = Record<string, string>;

/** The facts of a run that never change. */
export interface RunFacts {
  id: string;
  organizationId: string;
  processId: string;
  processName: string;
  triggerType: string;
  startedAt: number;
  input: Payload;
  request: RequestFacts | null;
  keptKeys?: KeptKeys | null;
  /** It began again after a crash that left none of its steps stored. */
  restarted?: boolean;
}

export interface RunAddress {
  organizationId: string;
  runId: string;
}
