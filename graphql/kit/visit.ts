import type { Mailer } from '@/domain/access/accounts/mailer';
import type { Actor, Source } from '@/domain/access/actor';

/** What the operations on accounts need of the request and its web server. */
export interface Visit {
  from: Source;
  signingKey: Uint8Array;
  mailer: Mailer | undefined;
  /** Reads the request's credentials again, without counting a call. */
  callerNow(): Promise<Actor | null>;
}
