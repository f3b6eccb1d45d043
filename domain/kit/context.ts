import type { Logger } from 'pino';
import type { Database } from '@/db/database';

/** All that most use cases need. A folder whose use cases need more extends it, in a `context.ts` of its own. */
export interface DbContext {
  db: Database;
}

export interface BaseContext extends DbContext {
  log: Logger;
}

/** Whose rows are meant: an actor's organization, or that of something that has been read. */
export interface Tenant {
  organizationId: string;
}
