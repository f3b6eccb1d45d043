import { setTimeout } from 'node:timers/promises';
import type { Json, JsonObject } from '@/lib/json';
import type { OpenConnection } from '@/model/connection-type';
import { HostFault } from '@/model/errors';
import type { RunnerResult, SendContext } from '@/model/node-runner';
import { type Database, withDatabase } from './database';
import type { Sql } from './dialects/bound-sql';
import { dialectOf } from './dialects/by-type';

// Just before it commits, a step notes its transaction's id and its result. If it is cut off, the server is asked about that id.

type Context = SendContext<unknown>;
export type SqlResult = { output: Json; details?: JsonObject };
export type BeforeCommit = (result: SqlResult) => Promise<void>;

type Commit = { id: Json; serverStart: Json; connection: string; result: SqlResult | null };

const LOOK_AGAIN_MS = 250;

async function rowOf(database: Database, sql: Sql): Promise<Json[]> {
  let found: Json[] = [];
  await database.run(sql, {
    columns() {},
    row(values) {
      found = values;
    },
  });
  return found;
}

async function canTell(database: Database): Promise<boolean> {
  const query = database.dialect.transactions?.canTell;
  if (!query) return false;
  database.canTellOfCommits ??= (await rowOf(database, [query]))[0] === true;
  return database.canTellOfCommits;
}

function noteKeyOf(attempt: number): string {
  return `commit ${attempt}`;
}

function versionOf({ id, revision }: OpenConnection<unknown>): string {
  return `${id} ${revision}`;
}

/** Undefined where nobody could make use of a note. A server that cannot be asked gets one too, as its lack says that nothing was committed. */
export function commitNoter(
  { services: { run }, step, attempt }: Context,
  connection: OpenConnection<unknown>,
  database: Database,
): BeforeCommit | undefined {
  const { transactions } = database.dialect;
  if (!run?.isDurable || !transactions) return undefined;
  return async (result) => {
    const [id = null, serverStart = null] = (await canTell(database))
      ? await rowOf(database, [transactions.current])
      : [];
    const commit: Commit = { id, serverStart, connection: versionOf(connection), result: id ? result : null };
    const standing = await run.keepNote(step, noteKeyOf(attempt), { commit });
    if (!standing.commit) throw new HostFault('Another worker has taken the step over.');
  };
}

/** For a step whose attempts have all used `commitNoter`. */
export async function findCommit(
  { services, step, attempt, signal }: Context,
  connection: OpenConnection<unknown>,
): Promise<RunnerResult | 'not done' | 'unknown'> {
  const { run } = services;
  const { transactions } = dialectOf(connection);
  if (!run?.isDurable || !transactions) return 'unknown';
  // The first note stands, so an empty one keeps a carrier that is only thought dead from ever committing.
  const commit = (await run.keepNote(step, noteKeyOf(attempt), {})).commit as Commit | undefined;
  // These need no client, which matters when the run was cancelled because all the connection's clients are stuck.
  if (!commit) return 'not done';
  const { result } = commit;
  if (!result || commit.connection !== versionOf(connection)) return 'unknown';
  return withDatabase({ connection, services, signal }, async (database) => {
    const [before, after] = transactions.status;
    for (;;) {
      const [status, serverStart] = await rowOf(database, [before, { value: String(commit.id) }, after]);
      if (status === 'aborted') return 'not done';
      // A server that has crashed, or a standby that has taken over, may have given the id out again.
      if (status === null || serverStart !== commit.serverStart) return 'unknown';
      if (status === 'committed') return result;
      await setTimeout(LOOK_AGAIN_MS, undefined, { signal });
    }
  });
}
