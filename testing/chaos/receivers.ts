import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from '@/db/database';
import { DataFolder } from '@/runtime/supervisor/data-folder';
import { startPostgres } from '@/runtime/supervisor/postgres';
import { Supervisor } from '@/runtime/supervisor/supervisor';
import { addConnection } from '../mail/oauth';
import { startSmtp } from '../mail/smtp';
import { newPostgresDatabase } from '../sql/postgres';
import { DATABASE, MAIL_SERVER } from './processes';

// Long enough for disruptions to find mails in flight.
const ACCEPT_AFTER_MS = 200;

/** A database and a mail server for the runs to write to. Neither can tell a repeat, and neither is disrupted. */
export async function startReceivers(api) {
  await using parts = new AsyncDisposableStack();
  const path = mkdtempSync(join(tmpdir(), 'millrace-receivers-'));
  parts.defer(() => rmSync(path, { recursive: true }));
  const folder = parts.use(await DataFolder.claim(path));
  const supervisor = parts.use(new Supervisor(folder, new AbortController().signal));
  const fields = await newPostgresDatabase((await startPostgres(supervisor, folder)).url, 'chaos-password');
  const { username, password, host, port, database } = fields;
  const sql = connect(`postgres://${username}:${password}@${host}:${port}/${database}`, 1);
  parts.defer(() => sql.end());
  await sql`create table entries (label text)`;
  await addConnection(api, 'postgres', fields, DATABASE);

  const smtp = parts.use(await startSmtp({ acceptAfterMs: ACCEPT_AFTER_MS }));
  await smtp.connect(api, MAIL_SERVER);

  const started = parts.move();
  return {
    /** The trial's label, for each row and each mail. */
    readLabels: async (): Promise<string[]> => [
      ...(await sql`select label from entries`).map(({ label }) => label),
      ...smtp.sent.map(({ subject }) => subject),
    ],
    [Symbol.asyncDispose]: () => started.disposeAsync(),
  };
}
