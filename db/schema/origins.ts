import { pgTable, text, unique, uuid } from 'drizzle-orm/pg-core';
import { instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

/** The sites whose pages may call the API with this organization's keys and tokens. */
export const allowedOrigins = pgTable(
  'allowed_origins',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    /** As a browser writes it in `Origin`. */
    origin: text().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('allowed_origins_unique').on(table.origin, table.organizationId), tenantPolicy()],
);
