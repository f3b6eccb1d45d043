import type { Party } from './routing-keys';

export interface Delivery {
  routingKey: string;
  body: Uint8Array;
  messageId: string | undefined;
  correlationId: string | undefined;
  replyTo: string | undefined;
  redelivered: boolean;
  /** Does nothing once the subscription has ended: the broker then delivers the message again. */
  acknowledge(): void;
}

export interface Publication {
  routingKey: string;
  /** JSON. */
  body: string;
  /** Leads it to one party's queue. See `BrokerAccount.inboxKey`. */
  inboxKey?: string;
  correlationId?: string | undefined;
  replyTo?: string;
  /** Without this it is written to the broker's disk, and waits for as long as it must. */
  expiresInMs?: number;
}

export interface Subscription {
  /** Aborts, with the reason, when no more will come. */
  ended: AbortSignal;
  cancel(): Promise<void>;
}

/** One live connection. */
export interface BrokerLine {
  lost: AbortSignal;
  /** Resolves when the broker has it in a queue, and rejects if no queue took it. */
  publish(publication: Publication): Promise<void>;
  /** As the queue's only reader. */
  consume(queue: string, onDelivery: (delivery: Delivery) => void): Promise<Subscription>;
  /** Hears what matches a binding pattern, for as long as this connection lasts. */
  overhear(pattern: string, onDelivery: (delivery: Delivery) => void): Promise<void>;
}

/** Connects on first use, and again whenever the connection is lost. */
export interface BrokerClient {
  line(signal: AbortSignal): Promise<BrokerLine>;
  /** Why there is no line, if the last try failed. */
  readonly fault: string | undefined;
  close(): Promise<void>;
}

export interface BrokerAccount extends Party {
  organizationId: string;
  /** In the broker's own format, so that a lost user can be made again without its password. */
  passwordHash: string;
  /**
   * The only key that leads to its queue, known to the platform alone. The broker checks a publisher's routing key
   * but not the further keys in its CC header, so a queue bound by its owner's keys would be open to everyone.
   */
  inboxKey: string;
}

/** What the broker has of an account. */
export interface ExistingAccount {
  party: Party;
  /** Whether that is all of the account, as it is now. */
  matches(account: BrokerAccount): boolean;
}

export interface BrokerAdmin {
  hashPassword(password: string): string;
  /** Makes what is missing. A changed password closes the connections that used the old one. */
  provide(account: BrokerAccount): Promise<void>;
  /** Closes its connections too. */
  remove(party: Party): Promise<void>;
  listAccounts(): Promise<ExistingAccount[]>;
  /** The ids of the parties that are connected. The broker's list lags by a few seconds. */
  connected(): Promise<Set<string>>;
  /** Rejects with the reason if the broker cannot be managed. */
  check(): Promise<void>;
}

export interface Broker {
  /** Shared by the whole process. */
  client: BrokerClient;
  newClient(): BrokerClient;
  admin: BrokerAdmin;
  /** Where devices reach it, with its virtual host and no credentials. */
  publicUrl: string;
}
