import { DrizzleQueryError, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/postgres-js';
import postgres from 'postgres';
import { FairQueue } from '@/lib/fair-queue';
import { TENANT_SETTING } from './columns';
import type { Queries } from './queries';
import type { Statement } from './statement';
import { SYSTEM, type SystemAccess } from './system';

/** Owns nothing and cannot bypass row-level security. Tenant connections take it on as they open. */
export const APP_ROLE = 'millrace_app';

export type { Queries };

export interface Database extends SystemAccess {
  /** A transaction that sees one organization's rows and no others. */
  tenant<Result>(organizationId: string, work: (tx: Queries) => Promise<Result>): Promise<Result>;
  /** As `tenant`, in a single round trip. Gives the first statement's rows. */
  tenantAtOnce<Row>(organizationId: string, first: Statement<Row>, ...rest: Statement[]): Promise<Row[]>;
  notify(channel: string, payload: string): Promise<void>;
  listen(channel: string, listener: (payload: string) => void): Promise<void>;
  close(): Promise<void>;
}

const TENANT_CONNECTIONS = 10;
// For organizations that have no transaction open, so that another's slow ones do not keep them waiting.
const RESERVED_CONNECTIONS = 2;
const SYSTEM_CONNECTIONS = 3;
const IDLE_SECONDS = 60;

export function connect(url: string, max: number, role?: string): postgres.Sql {
  return postgres(url, {
    max,
    idle_timeout: IDLE_SECONDS,
    connect_timeout: 10,
    onnotice: () => {},
    connection: { application_name: 'millrace', ...(role && { role }) },
  });
}

/** One session, which fails and is not made anew if it breaks. Disposing of it rolls back what is not committed. */
export async function connectAlone(
  url: string,
  name: string,
): Promise<{ sql: postgres.ReservedSql } & AsyncDisposable> {
  const pool = postgres(url, {
    max: 1,
    max_lifetime: null,
    connect_timeout: 10,
    onnotice: () => {},
    connection: { application_name: name },
  });
  const close = (): Promise<void> => pool.end({ timeout: 0 });
  const session = await pool.reserve().catch((error: unknown) => close().then(() => Promise.reject(error)));
  return { sql: session, [Symbol.asyncDispose]: close };
}

// Drizzle's error repeats the query's parameters, which are users' data and must stay out of logs.
function withoutParameters(error: unknown): never {
  throw error instanceof DrizzleQueryError ? error.cause : error;
}

// A plan is kept for as long as its connection, and one that scans a table while it is small would outlive that.
const ENTER_TENANT = `select set_config('${TENANT_SETTING}', $1, true), set_config('enable_seqscan', 'off', true)`;

type ValuesQuery = postgres.PendingQuery<unknown[][]>;

function toQuery(pool: postgres.Sql, { text, parameters }: Omit<Statement, 'toRow'>): ValuesQuery {
  // The library's types do not let a query for values into a batch, though it takes one.
  return pool.unsafe(text, parameters as never[], { prepare: true, simple: false }).values() as never;
}

export function openDatabase(url: string): Database {
  const tenantPool = connect(url, TENANT_CONNECTIONS, APP_ROLE);
  const systemPool = connect(url, SYSTEM_CONNECTIONS);
  const tenantQueries = drizzle(tenantPool, { casing: 'snake_case' });
  const systemQueries = drizzle(systemPool, { casing: 'snake_case' });
  const queue = new FairQueue({
    shared: TENANT_CONNECTIONS - RESERVED_CONNECTIONS,
    reserved: RESERVED_CONNECTIONS,
  });

  return {
    tenant: (organizationId, work) =>
      queue
        .during(organizationId, undefined, () =>
          tenantQueries.transaction(async (tx) => {
            await tx.execute(sql`select set_config(${TENANT_SETTING}, ${organizationId}, true)`);
            return work(tx);
          }),
        )
        .catch(withoutParameters),
    async tenantAtOnce(organizationId, first, ...rest) {
      const statements = [{ text: ENTER_TENANT, parameters: [organizationId] }, first, ...rest];
      const [, rows = []] = await tenantPool.batch(statements.map((each) => toQuery(tenantPool, each)));
      return rows.map(first.toRow);
    },
    [SYSTEM]: {
      query: (work) => work(systemQueries).then(undefined, withoutParameters),
      atOnce: async (statement) => (await toQuery(systemPool, statement)).map(statement.toRow),
    },
    async notify(channel, payload) {
      await systemPool.notify(channel, payload);
    },
    async listen(channel, listener) {
      await systemPool.listen(channel, listener);
    },
    async close() {
      await Promise.all([tenantPool.end({ timeout: 5 }), systemPool.end({ timeout: 5 })]);
    },
  };
}
