import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync, type SQLInputValue, type StatementSync } from 'node:sqlite';
import { readJson } from '@/formats/parse-json';
import type { Loss } from '@/model/devices/messages';
import { messageOf, Refusal } from '@/model/errors';
import { LossTally } from '../core/losses';

export interface Batch {
  id: number;
  /** Its events, as a JSON list. */
  events: string;
}

// A commit is with the system when it returns, so it outlives a kill. A power cut may take the last few seconds.
const SET_UP = `
  pragma locking_mode = exclusive;
  pragma journal_mode = wal;
  pragma synchronous = normal;
  begin exclusive;
  create table if not exists batches (id integer primary key autoincrement, bytes integer not null, events text not null);
  create table if not exists losses (deviceId text primary key, count integer not null, "from" integer not null, "to" integer not null);
  create table if not exists notes (name text primary key, value text not null);
  commit;`;

function open(folder: string): DatabaseSync {
  const file = join(folder, 'spool.db');
  let database: DatabaseSync | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    database = new DatabaseSync(file);
    // It holds the readers' passwords. SQLite gives its journal the same mode.
    chmodSync(file, 0o600);
    database.exec(SET_UP);
    return database;
  } catch (error) {
    database?.close();
    throw new Refusal(
      'CONFLICT',
      /locked/.test(messageOf(error))
        ? `Another bridge is using ${folder}; stop it, or pick another folder with --data.`
        : `The spool ${file} cannot be opened (${messageOf(error)}); move it away, or pick another folder with --data.`,
    );
  }
}

/** What a site's bridge keeps on disk: events that the broker has not confirmed, and what it needs for a start. */
export class Spool {
  private readonly database: DatabaseSync;
  private readonly statements = new Map<string, StatementSync>();
  private bytes: number;

  constructor(
    folder: string,
    private readonly limitBytes: number,
  ) {
    this.database = open(folder);
    this.bytes = this.storedBytes();
  }

  get size(): number {
    return this.bytes;
  }

  /**
   * Makes room by dropping the oldest, since the newest say most about how things stand. With `sync`, the events
   * outlive a power cut.
   */
  append(events: string, { sync = false } = {}): void {
    const bytes = Buffer.byteLength(events);
    while (this.bytes + bytes > this.limitBytes && this.dropOldest());
    if (sync) this.database.exec('pragma synchronous = full');
    try {
      this.rows('insert into batches (bytes, events) values (?, ?)', bytes, events);
    } finally {
      if (sync) this.database.exec('pragma synchronous = normal');
    }
    this.bytes += bytes;
  }

  /** The oldest batches that came after this one. */
  after(id: number, count: number): Batch[] {
    return this.rows('select id, events from batches where id > ? order by id limit ?', id, count);
  }

  remove(id: number): void {
    const [removed] = this.rows<{ bytes: number }>('delete from batches where id = ? returning bytes', id);
    this.bytes -= removed?.bytes ?? 0;
  }

  noteLoss({ deviceId, count, from, to }: Loss): void {
    this.rows(
      `insert into losses values (?, ?, ?, ?) on conflict do update
       set count = count + excluded.count, "from" = min("from", excluded."from"), "to" = max("to", excluded."to")`,
      ...[deviceId, count, from, to],
    );
  }

  losses(): Loss[] {
    return this.rows('select * from losses');
  }

  /** What was lost since these were read stays to be reported. */
  forgetLosses(reported: Loss[]): void {
    for (const { deviceId, count, to } of reported)
      this.rows('update losses set count = count - ?, "from" = ? where deviceId = ?', count, to, deviceId);
    this.rows('delete from losses where count <= 0');
  }

  note(name: string, value: unknown): void {
    this.rows('insert or replace into notes values (?, ?)', name, JSON.stringify(value));
  }

  noted<Value>(name: string): Value | undefined {
    const [note] = this.rows<{ value: string }>('select value from notes where name = ?', name);
    return note && readJson(note.value);
  }

  close(): void {
    this.database.close();
  }

  private dropOldest(): boolean {
    const [oldest] = this.after(0, 1);
    if (!oldest) return false;
    this.database.exec('begin');
    try {
      const tally = new LossTally();
      for (const event of JSON.parse(oldest.events)) tally.add(event);
      tally.drain((lost) => this.noteLoss(lost));
      this.remove(oldest.id);
      this.database.exec('commit');
      return true;
    } catch (error) {
      if (this.database.isTransaction) this.database.exec('rollback');
      this.bytes = this.storedBytes();
      throw error;
    }
  }

  private storedBytes(): number {
    return this.rows<{ bytes: number }>('select total(bytes) as bytes from batches')[0]?.bytes ?? 0;
  }

  private rows<Row>(query: string, ...values: SQLInputValue[]): Row[] {
    const statement = this.statements.get(query) ?? this.database.prepare(query);
    this.statements.set(query, statement);
    return statement.all(...values) as Row[];
  }
}
