import type { Cursor, Writer } from './cursor';

// The vocabulary of the tables. Unused bits at the end of a byte need no entry.

export interface Field<Value> {
  /** `earlier` holds the fields of the same parameter that came before this one. */
  read(cursor: Cursor, earlier: Record<string, unknown>): Value;
  write(writer: Writer, value: Value): void;
}

/** A parameter inside another, under its own name. None is demanded, since readers leave out even mandatory ones. */
export const one = 'one';
export const many = 'many';

/** Fields and then parameters, in the order of the wire. */
type Layout = Record<string, Field<unknown> | typeof one | typeof many>;

/** The type number, or an extension's subtype, and the layout. */
export type Table = Record<string, readonly [number, Layout]>;

function unsigned(size: number): Field<number> {
  return {
    read: (cursor) => cursor.bytes.readUIntBE(cursor.take(size), size),
    write: (writer, value) => writer.unsigned(value, size),
  };
}

function signed(size: number): Field<number> {
  return {
    read: (cursor) => cursor.bytes.readIntBE(cursor.take(size), size),
    write: (writer, value) => writer.signed(value, size),
  };
}

function narrow(bits: number): Field<number> {
  return { read: (cursor) => cursor.bits(bits), write: (writer, value) => writer.bits(value, bits) };
}

export const u1 = narrow(1);
export const u2 = narrow(2);
export const u8 = unsigned(1);
export const u16 = unsigned(2);
export const u32 = unsigned(4);
export const s8 = signed(1);
export const s16 = signed(2);
export const s32 = signed(4);

export const flag: Field<boolean> = {
  read: (cursor) => cursor.bits(1) === 1,
  write: (writer, value) => writer.bits(Number(value), 1),
};

/** Decimal text, where a number would lose digits. */
export const u64: Field<number | string> = {
  read(cursor) {
    const at = cursor.take(8);
    const value = cursor.bytes.readUInt32BE(at) * 2 ** 32 + cursor.bytes.readUInt32BE(at + 4);
    return Number.isSafeInteger(value) ? value : cursor.bytes.readBigUInt64BE(at).toString();
  },
  write(writer, value) {
    writer.unsigned(Number(BigInt(value) >> 32n), 4);
    writer.unsigned(Number(BigInt(value) & 0xffff_ffffn), 4);
  },
};

/** A field that has reserved bytes after it. */
export function padded<Value>(field: Field<Value>, bytes: number): Field<Value> {
  return {
    read(cursor, earlier) {
      const value = field.read(cursor, earlier);
      cursor.take(bytes);
      return value;
    },
    write(writer, value) {
      field.write(writer, value);
      writer.unsigned(0, bytes);
    },
  };
}

export function listOf<Value>(item: Field<Value>): Field<Value[]> {
  return {
    read(cursor, earlier) {
      const values: Value[] = [];
      for (let left = u16.read(cursor, earlier); left > 0; left--) values.push(item.read(cursor, earlier));
      return values;
    },
    write(writer, values) {
      u16.write(writer, values.length);
      for (const value of values) item.write(writer, value);
    },
  };
}

export const text: Field<string> = {
  read: (cursor, earlier) => cursor.bytes.toString('utf8', cursor.take(u16.read(cursor, earlier)), cursor.at),
  write(writer, value) {
    u16.write(writer, Buffer.byteLength(value));
    writer.raw(Buffer.from(value));
  },
};

function hex(size: (cursor: Cursor, earlier: Record<string, unknown>) => number): Field<string> {
  return {
    read: (cursor, earlier) => cursor.hex(size(cursor, earlier)),
    write: (writer, value) => writer.raw(Buffer.from(value, 'hex')),
  };
}

function countedHex(unitBytes: number): Field<string> {
  const body = hex((cursor, earlier) => u16.read(cursor, earlier) * unitBytes);
  return {
    read: body.read,
    write(writer, value) {
      u16.write(writer, value.length / 2 / unitBytes);
      body.write(writer, value);
    },
  };
}

export const hex96 = hex(() => 12);
export const hexBytes = countedHex(1);
export const hexWords = countedHex(2);
export const hexToEnd = hex((cursor) => cursor.end - cursor.at);

/** As many bits as an earlier field says, filled up to a byte. */
export function hexBits(countField: string): Field<string> {
  return hex((_, earlier) => Math.ceil(Number(earlier[countField]) / 8));
}

/** Names by their value. A value that has none stays a number. */
export function named<const Name extends string>(
  field: Field<number>,
  names: Readonly<Record<number, Name>>,
): Field<Name | number> {
  const values = new Map(Object.entries(names).map(([value, name]) => [name, Number(value)]));
  return {
    read(cursor, earlier) {
      const value = field.read(cursor, earlier);
      return names[value] ?? value;
    },
    write: (writer, value) =>
      field.write(writer, typeof value === 'number' ? value : Number(values.get(value))),
  };
}
