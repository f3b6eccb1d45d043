import type { Envelope } from './envelope';

/** A mail in a mailbox, of which only the headers have been fetched. */
export interface StoredMail {
  id: string;
  threadId: string | null;
  /** By the provider's clock, in milliseconds. */
  receivedAt: number;
  envelope: Envelope;
  source(limitBytes: number): Promise<Uint8Array | 'too large' | 'gone'>;
}

export interface Arrival {
  /** The same for this mail for good, whatever becomes of cursors. */
  key: string;
  /** Undefined if it has been deleted since. */
  open(): Promise<StoredMail | undefined>;
}

export interface Changes {
  /** Oldest first. They may include old mail, and mail that was listed before. */
  arrivals: Arrival[];
  cursor: string;
}

/** What the poller needs of a provider. Every call fails with a `StepError`. */
export interface Mailbox {
  address: string;
  /** Tells this mailbox from any other, so that its cursor is never used on another. */
  identity: string;
  /** All since the cursor. With none, or one that has expired, all that was received from `since` on. */
  changes(cursor: string | null, since: Date): Promise<Changes>;
  /** The mails of a conversation, oldest first and without drafts. */
  threadOf(mail: StoredMail): Promise<StoredMail[]>;
}

/** What a provider needs to answer a mail that is named by its id or its thread's. */
export interface MailFinder {
  find(id: string): Promise<StoredMail | undefined>;
  thread(threadId: string): Promise<StoredMail[]>;
}

export function oldestFirst<Mail extends { receivedAt: number }>(mails: Mail[]): Mail[] {
  return mails.toSorted((a, b) => a.receivedAt - b.receivedAt);
}
