import { z } from 'zod';
import { type Actor, requirePermission } from '@/domain/access/actor';
import { validated } from '@/domain/kit/validate';
import type { Json } from '@/lib/json';
import { anyJson, identifier } from '@/model/fields';
import { type Reading, readOnly } from '@/nodes/integrations/sql/reading';
import { queryField } from '@/nodes/integrations/sql/text/query-field';
import type { ConnectionContext } from '../connections/context';
import { consultDatabase } from './browsing';

export const USUAL_ROWS = 1_000;
export const MAX_ROWS = 10_000;

export interface DatabaseQuery {
  /** By name. */
  connection: string;
  /** One statement that reads. It is no template. */
  query: string;
  /** An object with the value for each `:name`. */
  parameters?: Json | undefined;
  maxRows?: number | null | undefined;
}

export interface QueryResult extends Reading {
  elapsedMs: number;
}

const QUERY = z.object({
  query: queryField(),
  parameters: z.record(identifier(), anyJson()).nullish(),
  maxRows: z.int().min(1).max(MAX_ROWS).nullish(),
});

/** Reads from one of the organization's databases, within limits of rows, size and time. It changes nothing there. */
export async function queryDatabase(
  context: ConnectionContext,
  actor: Actor,
  request: DatabaseQuery,
  timeoutSeconds?: number,
): Promise<QueryResult> {
  requirePermission(actor, 'database:read');
  const { query, parameters, maxRows } = validated(QUERY, request);
  const startedAt = performance.now();
  const reading = await consultDatabase(
    context,
    actor,
    request.connection,
    (access) => readOnly(access, query, parameters ?? {}, maxRows ?? USUAL_ROWS),
    timeoutSeconds,
  );
  return { ...reading, elapsedMs: Math.round(performance.now() - startedAt) };
}
