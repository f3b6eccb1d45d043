import { connect } from '@/db/database';
import { databaseOfRunning } from '@/runtime/supervisor/data-folder';
import { persistently } from './persistently';

export type Records = ReturnType<typeof openRecords>;

/** Reads an installation's database itself, since its web server may be dead just when a question comes up. */
export function openRecords(data: string) {
  const sql = connect(databaseOfRunning(data), 2);
  return {
    isRecorded: (runId: string, node: string, path: string): Promise<boolean> =>
      persistently(async () => {
        const found = await sql`
          select 1 from steps
          where run_id = ${runId} and node = ${node} and path = ${path} and finished_at is not null`;
        return found.length > 0;
      }),
    /** Runs that a trigger started, and so no subprocesses. */
    countFinished: (): Promise<number> =>
      persistently(async () => {
        const [{ count }] = await sql`select count(finished_at)::int from runs where caller is null`;
        return count;
      }),
    [Symbol.asyncDispose]: () => sql.end({ timeout: 1 }),
  };
}
