import type { RunWorkflows } from '@/domain/automation/runs/workflows';
import { OnFirstUse } from '@/lib/on-first-use';
import type { TemporalSettings } from '@/workflows/client';

export type ClosableWorkflows = RunWorkflows & { close(): Promise<void> };

/** Where there is no Temporal at all, runs are accepted and stay queued. */
function unavailableWorkflows(reason: string): ClosableWorkflows {
  const refuse = (): Promise<never> => Promise.reject(new Error(reason));
  return {
    start: refuse,
    wake: refuse,
    signOfStall: refuse,
    abandon: refuse,
    unavailableReason: async () => reason,
    close: async () => {},
  };
}

/** Temporal's client takes 13 MB, so it is loaded on first use, which for a bridge may never come. */
export function openWorkflows(temporal: TemporalSettings | { unavailableReason: string }): ClosableWorkflows {
  if ('unavailableReason' in temporal) return unavailableWorkflows(temporal.unavailableReason);
  const workflows = new OnFirstUse(
    async () => new (await import('@/workflows/client')).TemporalWorkflows(temporal),
  );
  return {
    start: async (...args) => (await workflows.get()).start(...args),
    wake: async (run) => (await workflows.get()).wake(run),
    signOfStall: async (run) => (await workflows.get()).signOfStall(run),
    abandon: async (run) => (await workflows.get()).abandon(run),
    unavailableReason: async () => (await workflows.get()).unavailableReason(),
    close: async () => (await workflows.ifUsed())?.close(),
  };
}
