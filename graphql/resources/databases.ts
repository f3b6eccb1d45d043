import {
  type Column,
  columnsOf,
  type DatabaseEntry,
  listDatabases,
  type Table,
  TIMEOUT_SECONDS,
  tablesOf,
} from '@/domain/resources/databases/browsing';
import { MAX_ROWS, type QueryResult, queryDatabase, USUAL_ROWS } from '@/domain/resources/databases/query';
import { builder } from '../kit/builder';
import { paged } from '../kit/operations';
import { needs } from '../kit/permissions';

const DatabaseType = builder.objectRef<DatabaseEntry>('Database').implement({
  description: 'A connection to a SQL database.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The connection's id." }),
    name: t.exposeString('name', { description: "The connection's name." }),
    type: t.exposeString('type', { description: "The connection's type, such as `postgres`." }),
    product: t.exposeString('product', { description: 'The same in words, such as PostgreSQL.' }),
    summary: t.exposeString('summary', { description: 'Where it leads, in one line.' }),
    isActive: t.exposeBoolean('isActive', { description: 'While this is false, it cannot be read.' }),
  }),
});

const TableType = builder.objectRef<Table>('DatabaseTable').implement({
  description: 'A table or view of a database.',
  fields: (t) => ({
    path: t.exposeString('path', {
      description: 'Its name, after its schema and a dot where that is needed.',
    }),
    schema: t.exposeString('schema', { description: 'The schema that it is in.' }),
    name: t.exposeString('name', { description: 'Its name alone.' }),
    quoted: t.exposeString('quoted', { description: 'As it is written in SQL.' }),
    isView: t.exposeBoolean('isView', { description: 'Whether it is a view.' }),
  }),
});

const ColumnType = builder.objectRef<Column>('DatabaseColumn').implement({
  description: 'A column of a table.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its name.' }),
    type: t.exposeString('type', { description: "Its type, in the database's words." }),
    isNullable: t.exposeBoolean('isNullable', { description: 'Whether it takes null.' }),
    isKey: t.exposeBoolean('isKey', { description: 'Whether it is in the primary key.' }),
  }),
});

const ResultType = builder.objectRef<QueryResult>('DatabaseResult').implement({
  description: 'What a query found.',
  fields: (t) => ({
    columns: t.exposeStringList('columns', { description: 'The names of the columns, all different.' }),
    rows: t.expose('rows', {
      type: 'JSON',
      description: "A list of rows, each a list of values in the columns' order.",
    }),
    isCut: t.exposeBoolean('isCut', { description: 'Whether further rows were left unread.' }),
    elapsedMs: t.exposeInt('elapsedMs', { description: 'How long it took.' }),
  }),
});

const CONNECTION = { required: true, description: 'The name of the connection.' } as const;

builder.queryFields((t) => ({
  databases: t.field({
    ...needs('database:read'),
    ...paged(DatabaseType, listDatabases),
    description: "The organization's SQL databases, by name.",
  }),
  databaseTables: t.field({
    ...needs('database:read'),
    type: [TableType],
    description: "The tables and views that a connection's user can see.",
    args: { connection: t.arg.string(CONNECTION) },
    resolve: (_root, { connection }, { platform, actor }) => tablesOf(platform, actor, connection),
  }),
  databaseColumns: t.field({
    ...needs('database:read'),
    type: [ColumnType],
    description: 'The columns of a table, in order.',
    args: {
      connection: t.arg.string(CONNECTION),
      table: t.arg.string({ required: true, description: 'Its `path`.' }),
    },
    resolve: (_root, { connection, table }, { platform, actor }) =>
      columnsOf(platform, actor, connection, table),
  }),
  queryDatabase: t.field({
    ...needs('database:read'),
    type: ResultType,
    description: `Runs one statement that only reads, for at most ${TIMEOUT_SECONDS} s.`,
    args: {
      connection: t.arg.string(CONNECTION),
      query: t.arg.string({ required: true, description: 'The SQL.' }),
      parameters: t.arg({ type: 'JSON', description: 'The value for each `:name` in it.' }),
      maxRows: t.arg.int({ description: `${USUAL_ROWS} unless given, and at most ${MAX_ROWS}.` }),
    },
    resolve: (_root, request, { platform, actor }) => queryDatabase(platform, actor, request),
  }),
}));
