import { rethrowAfter, unlessAborted } from '@/lib/abort';
import type { ClientKind } from '@/model/clients';
import type { OpenConnection, TesterContext } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import { grouped, LIMITS } from '@/model/limits';
import type { Services } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { withClient } from '@/nodes/kit/connections/with-client';
import type { Parameter, Sql } from './dialects/bound-sql';
import { dialectOf } from './dialects/by-type';
import { type Dialect, NO_ROWS, type RowSink, type Session } from './dialects/dialect';
import { failureOf } from './failures';

const CANCEL_TIMEOUT_MS = 5_000;
// Text can take twice as many bytes on the wire as in a step's output.
const MAX_BYTES_A_ROW = 3 * LIMITS.stepOutputBytes;

function rendered(sql: Sql, dialect: Dialect): { text: string; values: Parameter[] } {
  const values: Parameter[] = [];
  const text = sql
    .map((part) => (typeof part === 'string' ? part : dialect.placeholder(values.push(part.value), part)))
    .join('');
  if (values.length <= dialect.limits.parameters) return { text, values };
  throw new StepError(
    'TOO_LARGE',
    `The statement has ${grouped(values.length)} values, and ${dialect.title} takes ${grouped(dialect.limits.parameters)}.`,
  );
}

/** A session, with what holds for all databases: plain errors, bounded reading, and nothing left for the next user. */
export class Database {
  /** Whether its server can say what became of a transaction, once it has been asked. */
  canTellOfCommits: boolean | undefined;
  /** Aborts when the session is given up, with the reason. */
  private readonly life = new AbortController();
  private session!: Session;
  private isBusy = false;
  private isReusable = true;
  private bytesOfRow = 0;
  private closing: Promise<unknown> | undefined;

  private constructor(readonly dialect: Dialect) {}

  static async open(dialect: Dialect, context: TesterContext<unknown>): Promise<Database> {
    const database = new Database(dialect);
    database.session = await dialect
      .connect({ ...context, received: (bytes) => database.count(bytes) })
      .catch((error: unknown) =>
        Promise.reject(context.signal.aborted ? error : failureOf(dialect, error, 'connecting')),
      );
    return database;
  }

  get isUsable(): boolean {
    return !this.life.signal.aborted && this.session.isAlive();
  }

  /** Otherwise any write may stay at once, as a view or a trigger that we cannot see may reach a table without transactions. */
  get alwaysRollsBack(): boolean {
    return !this.session.wasRollbackIncomplete;
  }

  /** Gives the number of rows changed or returned. If the sink throws, the statement is stopped and this rejects. */
  async run(sql: Sql, sink: RowSink = NO_ROWS): Promise<number> {
    const { text, values } = rendered(sql, this.dialect);
    // Drivers call the sink from their sockets' events, where nothing would catch an error.
    const row: RowSink['row'] = (cells) => {
      this.bytesOfRow = 0;
      try {
        if (!this.life.signal.aborted) sink.row(cells);
      } catch (error) {
        void this.close(error);
      }
    };
    return this.attempt(() => this.session.run(text, values, { ...sink, row })).catch(this.rethrowWithEffect);
  }

  /** Only one that is to `write` is committed. A `trial` may write too, to see what the server says. */
  async transaction<Result>(
    access: 'write' | 'read' | 'trial',
    work: () => Promise<Result>,
  ): Promise<Result> {
    const rollBack = (): Promise<unknown> =>
      this.attempt(() => this.session.end('ROLLBACK')).catch(() => this.retire());
    await this.attempt(() => this.session.begin(access === 'read' ? 'read' : 'write'));
    const result = await work().catch(rethrowAfter(rollBack)).catch(this.rethrowWithEffect);
    await (access === 'write' ? this.attempt(() => this.session.end('COMMIT')) : rollBack());
    return result;
  }

  /** The session will be closed after this use, as no reset is sure to undo what was done in it. */
  retire(): void {
    this.isReusable = false;
  }

  async makeReadyForNextUse(): Promise<void> {
    if (this.isReusable) await this.attempt(async () => this.session.reset?.()).catch(() => this.retire());
    if (!this.isReusable) void this.close();
  }

  close(reason: unknown = new StepError('SQL', 'The session was closed.')): Promise<unknown> {
    this.closing ??= this.shutDown(this.isBusy);
    this.life.abort(reason);
    return this.closing;
  }

  /** A refusal that was not wholly undone must not be tried again, even if it would pass. */
  private readonly rethrowWithEffect = async (error: unknown): Promise<never> => {
    const isRefusal =
      error instanceof StepError && error.options.details?.databaseCode && !error.options.effect;
    if (!isRefusal || this.alwaysRollsBack) throw error;
    if (!(await this.attempt(async () => this.session.wasRollbackIncomplete?.()))) throw error;
    const message = `${error.message} What was written to tables that cannot roll back, such as MyISAM's, is still there.`;
    throw new StepError(error.code, message, { details: error.options.details, effect: 'partial' });
  };

  private async shutDown(isBusy: boolean): Promise<void> {
    const deadline = AbortSignal.timeout(CANCEL_TIMEOUT_MS);
    // If the server cannot be told, hanging up is all that is left.
    if (isBusy) await unlessAborted(this.session.cancel(deadline), deadline).catch(() => {});
    await Promise.try(() => this.session.close()).catch(() => {});
  }

  private count(bytes: number): void {
    this.bytesOfRow += bytes;
    if (this.bytesOfRow <= MAX_BYTES_A_ROW) return;
    // A server that is sending a row looks for no cancellation until all of it is sent.
    this.isBusy = false;
    void this.close(outputTooLarge());
  }

  private async attempt<Result>(send: () => Promise<Result>): Promise<Result> {
    const { signal } = this.life;
    signal.throwIfAborted();
    this.isBusy = true;
    this.bytesOfRow = 0;
    try {
      return await unlessAborted(send(), signal);
    } catch (error) {
      if (signal.aborted) throw signal.reason;
      if (!(error instanceof Error && this.dialect.explain(error))) this.retire();
      throw failureOf(this.dialect, error, 'running');
    } finally {
      this.isBusy = false;
    }
  }
}

export function databaseKind(dialect: Dialect): ClientKind<unknown, Database> {
  return {
    name: 'sql',
    open: (context) => Database.open(dialect, context),
    isUsable: (database) => database.isUsable,
    close: (database) => database.close(),
  };
}

export interface DatabaseAccess {
  connection: OpenConnection<unknown>;
  services: Services;
  signal: AbortSignal;
}

export function withDatabase<Result>(
  access: DatabaseAccess,
  work: (database: Database) => Promise<Result>,
): Promise<Result> {
  const { connection } = access;
  return withClient(access, databaseKind(dialectOf(connection)), connection, (database) =>
    work(database).finally(() => database.makeReadyForNextUse()),
  );
}
