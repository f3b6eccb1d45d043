import type { Client, FieldDef } from 'pg';
import type { Json } from '@/lib/json';
import { LIMITS } from '@/model/limits';
import type { RowSink } from './dialect';
import { READERS, type Reader } from './postgres.values';

// Every table has a type and an array of it, so those are left out until one is asked for.
const TYPES = `
  SELECT t.oid::text, t.typbasetype::text, (CASE WHEN t.typname LIKE '\\_%' AND t.typdelim = ',' THEN t.typelem ELSE 0 END)::text
  FROM pg_catalog.pg_type t LEFT JOIN pg_catalog.pg_type item ON item.oid = t.typelem
  WHERE COALESCE(item.typrelid, t.typrelid) = 0 OR t.oid = ANY ($1)`;

/** What one database's types are made of. Its enums, domains and their arrays have ids of its own. */
export class TypeCatalog {
  /** An id of 0 says that the type is no domain, or no array. */
  private readonly types = new Map<number, { baseId: number; itemId: number }>();

  constructor(
    private readonly client: Client,
    private readonly readArray: (text: string, item: Reader) => Json,
  ) {}

  async load(wanted: number[] = []): Promise<void> {
    const { rows } = await this.client.query({ text: TYPES, values: [wanted], rowMode: 'array' });
    for (const [id, baseId, itemId] of rows)
      this.types.set(Number(id), { baseId: Number(baseId), itemId: Number(itemId) });
  }

  has(id: number): boolean {
    return this.types.has(id);
  }

  /** The type under all domains and arrays. */
  innermost(id: number): number {
    const { baseId, itemId } = this.types.get(id) ?? {};
    const inner = baseId || itemId;
    return inner ? this.innermost(inner) : id;
  }

  readerOf(id: number): Reader {
    const { baseId, itemId } = this.types.get(id) ?? {};
    if (baseId) return this.readerOf(baseId);
    if (!itemId) return READERS.get(id) ?? String;
    const readItem = this.readerOf(itemId);
    return (text) => this.readArray(text, readItem);
  }
}

type TextRow = (string | null)[];

interface ResultReader {
  columns(description: { fields: FieldDef[] }): void;
  row(texts: TextRow): void;
  end(): Promise<void>;
}

/**
 * Reads a result into the sink. A type that is newer than the session can be asked about only once the statement
 * has ended, so its rows are buffered until then, unless they are more than the sink would take.
 */
export function resultReader(catalog: TypeCatalog, sink: RowSink): ResultReader {
  let typeIds: number[] = [];
  let readers: Reader[] = [];
  let buffered: TextRow[] | undefined;
  let bufferedLength = 0;
  const pass = (texts: TextRow): void =>
    sink.row(texts.map((text, at) => (text === null ? null : (readers[at] ?? String)(text))));
  function release(): void {
    readers = typeIds.map((id) => catalog.readerOf(id));
    for (const texts of buffered ?? []) pass(texts);
    buffered = undefined;
  }
  return {
    columns({ fields }) {
      sink.columns(fields.map(({ name }) => name));
      typeIds = fields.map(({ dataTypeID }) => dataTypeID);
      if (typeIds.every((id) => catalog.has(id))) release();
      else buffered = [];
    },
    row(texts) {
      if (!buffered) return pass(texts);
      bufferedLength += texts.reduce((sum, text) => sum + (text?.length ?? 0), 0);
      if (buffered.push(texts) > LIMITS.listItems || bufferedLength > LIMITS.stepOutputBytes) release();
    },
    async end() {
      if (!buffered) return;
      await catalog.load(typeIds);
      release();
    },
  };
}
