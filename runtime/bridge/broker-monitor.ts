import { BrokerAccounts } from '@/domain/floor/transport/accounts';
import type { BaseContext } from '@/domain/kit/context';
import type { Broker, BrokerLine } from '@/model/devices/broker';

const LINE_TIMEOUT_MS = 1_000;
const RECONCILE_EVERY_MS = 60_000;
// A broker that is starting, or starting again, is no news for the log.
const QUIET_OUTAGE_MS = 60_000;

/** Keeps the broker's users in step with the record, and asks it who is connected. */
export class BrokerMonitor {
  private readonly accounts: BrokerAccounts;
  private reconciled: { line: BrokerLine; at: number } | undefined;
  private lastSyncedAt = Date.now();

  constructor(
    platform: BaseContext,
    private readonly broker: Broker,
  ) {
    this.accounts = new BrokerAccounts(platform, broker);
  }

  /** Something has changed that the broker may not have heard of. */
  invalidate(): void {
    this.reconciled = undefined;
  }

  /** A new line may lead to a broker that has lost its data. */
  async sync(): Promise<void> {
    try {
      const line = await this.line();
      if (!line) throw new Error(this.broker.client.fault ?? 'The broker does not answer.');
      if (this.reconciled?.line !== line || Date.now() > this.reconciled.at + RECONCILE_EVERY_MS) {
        this.reconciled = { line, at: Date.now() };
        await this.accounts.reconcile();
      }
      this.lastSyncedAt = Date.now();
    } catch (error) {
      this.invalidate();
      if (Date.now() > this.lastSyncedAt + QUIET_OUTAGE_MS) throw error;
    }
  }

  /** The ids of those who are connected, or why nobody is. */
  async connected(): Promise<Set<string> | string> {
    return (await this.line()) ? this.broker.admin.connected() : 'The broker cannot be reached.';
  }

  private line(): Promise<BrokerLine | undefined> {
    return this.broker.client.line(AbortSignal.timeout(LINE_TIMEOUT_MS)).catch(() => undefined);
  }
}
