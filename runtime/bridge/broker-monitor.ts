import { BrokerAccounts } from '@/domain/floor/transport/accounts';
import type { Platform } from '@/domain/platform';
import type { Broker, BrokerLine } from '@/model/devices/broker';

const LINE_TIMEOUT_MS = 1_000;
const RECONCILE_EVERY_MS = 60_000;
// A broker that is starting, or starting again, is no news for the log.
const QUIET_OUTAGE_MS = 60_000;

/** Keeps the broker's users in step with the record, and asks it who is connected. */
export class BrokerWatch {
  private readonly accounts: BrokerAccounts;
  private reconciled: { line: BrokerLine; at: number } | undefined;
  private lastInStep = Date.now();

  constructor(
    platform: Platform,
    private readonly broker: Broker,
  ) {
    this.accounts = new BrokerAccounts(platform, broker);
  }

  /** Something has changed that the broker may not have heard of. */
  doubt(): void {
    this.reconciled = undefined;
  }

  /** A new line may lead to a broker that has lost its data. */
  async keepInStep(): Promise<void> {
    try {
      const line = await this.line();
      if (!line) throw new Error(this.broker.client.fault ?? 'The broker does not answer.');
      if (this.reconciled?.line !== line || Date.now() > this.reconciled.at + RECONCILE_EVERY_MS) {
        this.reconciled = { line, at: Date.now() };
        await this.accounts.reconcile();
      }
      this.lastInStep = Date.now();
    } catch (error) {
      this.doubt();
      if (Date.now() > this.lastInStep + QUIET_OUTAGE_MS) throw error;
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
