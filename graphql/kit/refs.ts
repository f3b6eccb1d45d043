import type { Process } from '@/domain/automation/processes/queries';
import type { StoredVersion } from '@/domain/automation/processes/version-cache';
import type { Run } from '@/domain/automation/runs/queries';
import type { Step } from '@/domain/automation/runs/step-queries';
import { RUN_STATUSES, type RunStatus, STEP_STATUSES, type StepStatus } from '@/model/run';
import { builder } from './builder';

// These types lead to each other, so their names are declared here and their fields in their own files.
export const ProcessType = builder.objectRef<Process>('Process');
export const VersionType = builder.objectRef<StoredVersion>('ProcessVersion');
export const RunType = builder.objectRef<Run>('Run');
export const StepType = builder.objectRef<Step>('Step');

export function enumValues<Value extends string>(values: readonly Value[]): Record<string, { value: Value }> {
  return Object.fromEntries(values.map((value) => [value.toUpperCase(), { value }]));
}

export const RunStatusType = builder.enumType('RunStatus', {
  description: 'A run is `QUEUED` until a worker takes it, and `WAITING` while every branch waits.',
  values: enumValues<RunStatus>(RUN_STATUSES),
});

export const StepStatusType = builder.enumType('StepStatus', {
  description: 'A step is `WAITING` during a wait, and between two attempts.',
  values: enumValues<StepStatus>(STEP_STATUSES),
});
