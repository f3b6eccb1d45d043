import type { Json } from '@/lib/json';
import type { Numeric } from '@/lib/long-number';
import type { TesterContext } from '@/model/connection-type';
import { plainDecimal } from '@/nodes/kit/plain-decimal';
import type { Grammar } from '../text/grammars';
import type { Bound, Parameter, Sql } from './bound-sql';

/** Takes a result as it arrives. */
export interface RowSink {
  /** No more than this many rows will be wanted, for a server that can be told so. */
  maxRows?: number;
  /** Each set of rows begins with this. */
  columns(names: string[]): void;
  row(values: Json[]): void;
}

export interface SessionContext<Fields> extends TesterContext<Fields> {
  /** Told of each chunk from the server, so that one huge value is refused before it is held whole. */
  received(bytes: number): void;
}

/** One connection to a server, doing one thing at a time. Outside a transaction, each statement commits. */
export interface Session {
  /** Gives the number of rows that it changed or returned. */
  run(text: string, values: Parameter[], sink: RowSink): Promise<number>;
  begin(access: 'write' | 'read'): Promise<unknown>;
  end(outcome: 'COMMIT' | 'ROLLBACK'): Promise<unknown>;
  /** Where some tables know no transactions: whether the last refusal or rollback left what had been written to one. */
  wasRollbackIncomplete?(): Promise<boolean>;
  /** Undoes what statements about data can leave behind, such as locks and variables. */
  reset?(): Promise<unknown>;
  isAlive(): boolean;
  /** Stops the statement in flight on the server, and not only our wait for it. */
  cancel(signal: AbortSignal): Promise<unknown>;
  close(): unknown;
}

export interface ServerFault {
  message: string;
  /** The server's own code. */
  code: string;
  /** With `lost`, the session has ended, and the server does not say how far it had come. */
  kind: 'passing' | 'lost' | 'constraint' | 'other';
}

export type ColumnKind =
  | 'text'
  | 'boolean'
  | 'time'
  | 'number'
  | 'date'
  | 'wallTime'
  | 'instant'
  | 'json'
  | 'binary'
  | 'array'
  | 'other';

export interface Column {
  name: string;
  type: string;
  /** In small letters. Of a domain, the type that it stands on. */
  baseType: string;
  kind: ColumnKind;
  /** Of an array's items. */
  itemKind?: ColumnKind | undefined;
  isNullable: boolean;
  isKey: boolean;
}

/** Rows that all have the same columns. Names are quoted. */
export interface Insertion {
  table: string;
  columns: string[];
  kinds: ColumnKind[];
  rows: Sql[][];
  /** For an upsert: the columns that find a row, and those that are then set, if any. */
  conflict?: { key: string[]; set: string[] } | undefined;
}

interface Catalog {
  version: string;
  /** Gives `table_schema`, `table_name`, `is_view` and `is_local`, which says that the name needs no schema. */
  tables: string;
  /** For `:schema` and `:table`, gives each column's name, type, whether it takes null, whether it is in the key, and any base type. */
  columns: string;
  /** Gives the names of the table's text columns that must hold JSON. A server that has none may refuse it. */
  documentColumns?: string;
  /** Where an upsert cannot name its key: gives the index and column for each part of the table's unique indexes. */
  uniqueIndexes?: string;
  /** The first that matches a column's type gives its kind. */
  kinds: [ColumnKind, RegExp][];
}

/** All that differs between databases. */
export interface Dialect<Fields = unknown> {
  title: string;
  grammar: Grammar;
  catalog: Catalog;
  /** For one statement. */
  limits: { parameters: number; rows: number };
  hasArrays?: true;
  /** Makes the session refuse a value that does not fit, where it may be set to cut it short. */
  strictMode?: string;
  /** Where a server can tell afterwards what became of a transaction. Each gives one row. */
  transactions?: {
    /** Whether this server and user can. */
    canTell: string;
    /** The id of the open one, or null if it has written nothing; and what tells this start of the server from others. */
    current: string;
    /** For the id between the two parts: `committed`, `aborted` or `in progress`, and the server's start. */
    status: [before: string, after: string];
  };
  quote(name: string): string;
  /** Counts from 1. */
  placeholder(position: number, bound: Bound): string;
  /** The operator with a list of nothing, which SQL cannot write as `()`. */
  emptyList(operator: 'IN' | 'NOT IN'): string;
  /** Whether this is a value of the server's own for that column, which we would not read, such as `infinity`. */
  takesAsItIs?(text: string, column: Column): boolean;
  /** A value for a column, where it cannot be bound as it is. */
  cell?(value: Parameter | null, column: Column): Sql | undefined;
  insert(insertion: Insertion): Sql;
  connect(context: SessionContext<Fields>): Promise<Session>;
  /** Undefined for an error that did not come from the server. */
  explain(error: unknown): ServerFault | undefined;
  /** Whether a refusal with this code of the server's comes of a value, and not of the statement or its rights. */
  isAboutValue(code: string): boolean;
}

/** The first kind whose pattern fits a server's code. */
export function faultKind(
  code: string,
  patterns: Partial<Record<ServerFault['kind'], RegExp>>,
): ServerFault['kind'] {
  return (['lost', 'passing', 'constraint'] as const).find((kind) => patterns[kind]?.test(code)) ?? 'other';
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export const NO_ROWS: RowSink = { columns() {}, row() {} };

const MAX_DECIMAL_DIGITS = 38;

/** The type that holds this number exactly, if any does. */
export function decimalType(value: Numeric): string {
  const [, whole, fraction = ''] = /^-?(\d+)\.?(\d*)$/.exec(plainDecimal(value)) ?? [];
  const digits = (whole?.length ?? Number.POSITIVE_INFINITY) + fraction.length;
  return digits > MAX_DECIMAL_DIGITS ? 'float' : `decimal(${digits}, ${fraction.length})`;
}
