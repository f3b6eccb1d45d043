import { pgTable, text, uuid } from 'drizzle-orm/pg-core';
import { instant } from '../columns';

/** Links that create the first organization. They are void once there is one. */
export const setupTokens = pgTable('setup_tokens', {
  hash: text().primaryKey(),
  expiresAt: instant().notNull(),
});

/** Facts that every role must agree on, such as where users reach the web server. */
export const installationFacts = pgTable('installation_facts', {
  name: text().primaryKey(),
  value: text().notNull(),
});

/** A row for each worker that is taking work from Temporal. */
export const workerHeartbeats = pgTable('worker_heartbeats', {
  id: uuid().primaryKey(),
  seenAt: instant().notNull(),
});
