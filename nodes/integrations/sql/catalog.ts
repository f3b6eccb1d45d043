import type { Json, JsonObject } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { StepError } from '@/model/errors';
import { bindNamed } from './binding';
import type { Database } from './database';
import type { Column, ColumnKind } from './dialects/dialect';
import { keepingRows, type RowSet } from './rows';
import { splitScript } from './text/script';

export interface Table {
  /** What a node calls it: its name, after its schema and a dot unless it is found without. */
  path: string;
  schema: string;
  name: string;
  isView: boolean;
  /** As it is written in a statement. */
  quoted: string;
}

async function select(database: Database, text: string, parameters: JsonObject = {}): Promise<Json[][]> {
  const { dialect } = database;
  const result: RowSet = { columns: [], rows: [] };
  for (const statement of splitScript(text, dialect.grammar))
    await database.run(bindNamed(statement, dialect, parameters), keepingRows(result));
  return result.rows;
}

export async function readVersion(database: Database): Promise<string> {
  return String((await select(database, database.dialect.catalog.version))[0]?.[0]);
}

async function tablesWhere(database: Database, condition: string, parameters?: JsonObject): Promise<Table[]> {
  const { catalog, quote } = database.dialect;
  const text = `SELECT * FROM (${catalog.tables}) found WHERE ${condition} ORDER BY is_local DESC, table_schema, table_name`;
  return (await select(database, text, parameters)).map(([ownSchema, ownName, isView, isLocal]) => {
    const [schema, name] = [String(ownSchema), String(ownName)];
    const path = isLocal ? name : `${schema}.${name}`;
    return { path, schema, name, isView: Boolean(isView), quoted: `${quote(schema)}.${quote(name)}` };
  });
}

export function listTables(database: Database): Promise<Table[]> {
  return tablesWhere(database, '1 = 1');
}

/** The one that has this name exactly, or else the only one that has it in another case. */
export function named<Thing>(
  things: Thing[],
  namesOf: (thing: Thing) => string[],
  wanted: string,
): Thing | undefined {
  const lower = wanted.toLowerCase();
  const alike = things.filter((thing) => namesOf(thing).some((name) => name.toLowerCase() === lower));
  return alike.length === 1 ? alike[0] : alike.find((thing) => namesOf(thing).includes(wanted));
}

/** Only a name from the catalog is ever written into a statement. */
export async function findTable(database: Database, path: string): Promise<Table> {
  const parameters = { whole: path, last: path.slice(path.indexOf('.') + 1) };
  const candidates = await tablesWhere(
    database,
    'LOWER(table_name) IN (LOWER(:whole), LOWER(:last))',
    parameters,
  );
  const table = named(candidates, (each) => [each.path, `${each.schema}.${each.name}`], path);
  if (table) return table;
  const known = (candidates.length > 0 ? candidates : await listTables(database)).map((each) => each.path);
  const hint = candidates.length > 0 ? `; did you mean "${known[0]}"?` : suggest(path, known);
  throw new StepError('SQL', `This connection has no table "${path}"${hint}`);
}

/** Runs one of the catalog's queries about a table. */
function selectAbout(database: Database, { schema, name }: Table, query: string): Promise<Json[][]> {
  return select(database, query, { schema, table: name });
}

export async function listColumns(database: Database, table: Table): Promise<Column[]> {
  const { columns, kinds, documentColumns } = database.dialect.catalog;
  const kindOf = (type: string): ColumnKind =>
    kinds.find(([, pattern]) => pattern.test(type))?.[0] ?? 'other';
  const rows = await selectAbout(database, table, columns);
  const mayHaveDocuments = documentColumns && rows.some(([, type]) => type === 'longtext');
  const documents = mayHaveDocuments
    ? (await selectAbout(database, table, documentColumns).catch(() => [])).flat()
    : [];
  return rows.map(([name = null, type, isNullable, isKey, base = type]) => {
    const baseType = String(base).toLowerCase();
    const kind = documents.includes(name) ? 'json' : kindOf(baseType);
    return {
      name: String(name),
      type: String(type),
      baseType,
      kind,
      itemKind: kind === 'array' ? kindOf(baseType.slice(0, -'[]'.length)) : undefined,
      isNullable: Boolean(isNullable),
      isKey: Boolean(isKey),
    };
  });
}

/** The columns of each unique index. Undefined where the server itself checks that an upsert's key has one. */
export async function listUniqueIndexes(database: Database, table: Table): Promise<string[][] | undefined> {
  const { uniqueIndexes } = database.dialect.catalog;
  if (!uniqueIndexes || table.isView) return undefined;
  const byIndex = Map.groupBy(await selectAbout(database, table, uniqueIndexes), ([index]) => index);
  return [...byIndex.values()].map((parts) => parts.map(([, column]) => String(column)));
}
