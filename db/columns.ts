import { sql } from 'drizzle-orm';
import { type AnyPgColumn, customType, type PgPolicy, pgPolicy, timestamp, uuid } from 'drizzle-orm/pg-core';
import { readJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';

/** Users' JSON, kept as text: `jsonb` refuses `\u0000` and lone surrogates, and reorders keys. */
export function document<Value>() {
  return customType<{ data: Value; driverData: string }>({
    dataType: () => 'text',
    toDriver: (value) => jsonText(value as Json),
    fromDriver: (text) => readJson<Value>(text),
  })();
}

export function instant() {
  return timestamp({ withTimezone: true, precision: 3 });
}

/** The id of a row with which this one is deleted. */
export function partOf(owner: () => AnyPgColumn) {
  return uuid().references(owner, { onDelete: 'cascade' });
}

export const TENANT_SETTING = 'millrace.organization_id';

/**
 * Row-level security for a tenant table. Outside a tenant transaction the setting is missing or empty,
 * so no row matches. The app's role is granted exactly the tables that have this.
 */
export function tenantPolicy(column = 'organization_id'): PgPolicy {
  const isOwn = sql.raw(`${column} = nullif(current_setting('${TENANT_SETTING}', true), '')::uuid`);
  return pgPolicy('tenant', { using: isOwn, withCheck: isOwn });
}
