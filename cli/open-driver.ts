import type { RunDriver } from '@/domain/automation/runs/driver';
import { OnFirstUse } from '@/lib/on-first-use';
import type { TemporalSettings } from '@/workflows/driver';

export type ClosableDriver = RunDriver & { close(): Promise<void> };

/** Where there is no Temporal at all, runs are accepted and stay queued. */
function absentDriver(reason: string): ClosableDriver {
  const refuse = (): Promise<never> => Promise.reject(new Error(reason));
  return {
    start: refuse,
    nudge: refuse,
    signOfStall: refuse,
    abandon: refuse,
    obstacle: async () => reason,
    close: async () => {},
  };
}

/** Temporal's client takes 13 MB, so it is loaded on first use, which for a bridge may never come. */
export function openDriver(temporal: TemporalSettings | { absence: string }): ClosableDriver {
  if ('absence' in temporal) return absentDriver(temporal.absence);
  const driver = new OnFirstUse(
    async () => new (await import('@/workflows/driver')).TemporalDriver(temporal),
  );
  return {
    start: async (run) => (await driver.get()).start(run),
    nudge: async (run) => (await driver.get()).nudge(run),
    signOfStall: async (run) => (await driver.get()).signOfStall(run),
    abandon: async (run) => (await driver.get()).abandon(run),
    obstacle: async () => (await driver.get()).obstacle(),
    close: async () => (await driver.ifUsed())?.close(),
  };
}
