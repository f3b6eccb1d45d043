import type { StepRecord } from '@/model/step';
import type { Settled, StepOutcome } from '../flow/host';
import { isFatal } from './failures';

export function settledOf({ node, path, status, ports, error, spentMs }: StepRecord): Settled {
  if (status === 'cancelled') return { state: 'cancelled', spentMs };
  if (!error || ports.length > 0) return { state: 'done', ports, spentMs };
  return { state: 'failed', step: { node, path }, fatal: isFatal(error), spentMs };
}

/** All that the engine may know of a step: its state, and none of its data. */
export function outcomeOf(record: StepRecord): StepOutcome {
  const { status, wakeAt, progress, spentMs } = record;
  if (status === 'waiting') return { state: 'waiting', until: wakeAt ?? 0 };
  return status === 'running' ? { state: 'open', progress, spentMs } : settledOf(record);
}
