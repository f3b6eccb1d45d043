import { isDeepStrictEqual } from 'node:util';
import { coalesced } from '@/lib/coalesce';
import type { BridgeStatus } from '@/model/devices/messages';
import { WATCH_FAULTS, type Watches, type WatchFaults } from '@/model/devices/watches';
import { messageOf } from '@/model/errors';
import type { DeviceSession } from './driver';

// A server that has just started may not have all its nodes yet.
const RETRY_MS = 5_000;

export function withFaults(status: BridgeStatus, faults: WatchFaults = {}): BridgeStatus {
  const [first] = Object.values(faults);
  if (!first) return status;
  return { ...status, message: status.message ?? first, facts: { ...status.facts, [WATCH_FAULTS]: faults } };
}

/** Keeps one session told of the latest watches, and tries again those that have a fault. */
export class WatchSupervisor {
  faults: WatchFaults = {};
  private wanted: Watches | undefined;
  private retry: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    private readonly session: DeviceSession,
    private readonly onServed: () => void,
  ) {}

  want(watches: Watches): void {
    if (isDeepStrictEqual(watches, this.wanted)) return;
    this.wanted = watches;
    void this.serve();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.retry);
  }

  private readonly serve = coalesced(async () => {
    const { session, wanted = {} } = this;
    clearTimeout(this.retry);
    if (this.isStopped || !session.watch) return;
    let mustRetry = false;
    try {
      this.faults = await session.watch(wanted);
    } catch (error) {
      this.faults = Object.fromEntries(Object.keys(wanted).map((id) => [id, messageOf(error)]));
      mustRetry = true;
    }
    if (this.isStopped) return;
    if (mustRetry || Object.keys(this.faults).length > 0) this.retry = setTimeout(this.serve, RETRY_MS);
    this.onServed();
  });
}
