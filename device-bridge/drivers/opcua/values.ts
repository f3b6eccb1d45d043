import {
  DataType,
  type DataValue,
  LocalizedText,
  NodeId,
  StatusCode,
  Variant,
  VariantArrayType,
} from 'node-opcua';
import {
  fromFloat,
  fromInteger,
  toBoolean,
  toBytes,
  toFloat,
  toInteger,
  toPlainText,
  UnfitValue,
} from '@/device-bridge/core/plain-values';
import type { Json } from '@/lib/json';
import { NODE_ID_FORM, parseNodeId } from './definition/node-ids';

/** The library holds a 64-bit integer as its high and low halves. */
type Halves = [number, number];

export interface Shape {
  dataType: DataType;
  isArray: boolean;
}

interface Structure {
  schema: {
    fields: { name: string; fieldType: string; isArray?: boolean }[];
    getBaseSchema?(): Structure['schema'] | null;
  };
}

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;
const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

function joined([high, low]: Halves): bigint {
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

function halved(value: bigint): Halves {
  return [Number(BigInt.asUintN(32, value >> 32n)), Number(BigInt.asUintN(32, value))];
}

function fieldsOf(schema: Structure['schema'] | null | undefined): Structure['schema']['fields'] {
  return schema ? [...fieldsOf(schema.getBaseSchema?.()), ...schema.fields] : [];
}

function listToJson(items: unknown, type: string): Json[] {
  return Array.from((items ?? []) as ArrayLike<unknown>, (item) => toJson(item, type));
}

function toJson(value: unknown, type: string): Json {
  if (value === null || value === undefined) return null;
  if (type === 'Int64') return fromInteger(BigInt.asIntN(64, joined(value as Halves)));
  if (type === 'UInt64') return fromInteger(joined(value as Halves));
  if (typeof value === 'number') return fromFloat(value, type === 'Float' ? 32 : 64);
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (value instanceof Date) return value.toJSON();
  if (Buffer.isBuffer(value)) return value.toString('base64');
  if (value instanceof LocalizedText) return value.text;
  if (value instanceof StatusCode) return value.name;
  if (value instanceof Variant) return variantToJson(value);
  if (value instanceof NodeId) return value.toString();
  const fields = fieldsOf((value as Partial<Structure>).schema);
  if (fields.length === 0) return String(value);
  return Object.fromEntries(
    fields.map(({ name, fieldType, isArray }) => [
      name,
      (isArray ? listToJson : toJson)((value as Record<string, unknown>)[name], fieldType),
    ]),
  );
}

/** A matrix comes as one flat list. */
export function variantToJson({ value, dataType, arrayType }: Variant): Json {
  return (arrayType === VariantArrayType.Scalar ? toJson : listToJson)(value, DataType[dataType]);
}

export function timeOf(time: DataValue['sourceTimestamp']): string | null {
  // The protocol's zero, in 1601, stands for no time.
  return time && time.getTime() > Date.UTC(1601, 0, 2) ? time.toISOString() : null;
}

function matching(value: Json, fits: (text: string) => boolean, wanted: string): string {
  if (typeof value === 'string' && fits(value)) return value;
  throw new UnfitValue(wanted, value);
}

const integer = (bits: number, isSigned: boolean) => (value: Json) =>
  Number(toInteger(value, bits, isSigned));
const isTime = (text: string): boolean => ISO_TIME.test(text) && !Number.isNaN(Date.parse(text));

const FROM_JSON: Partial<Record<DataType, (value: Json) => unknown>> = {
  [DataType.Boolean]: toBoolean,
  [DataType.SByte]: integer(8, true),
  [DataType.Byte]: integer(8, false),
  [DataType.Int16]: integer(16, true),
  [DataType.UInt16]: integer(16, false),
  [DataType.Int32]: integer(32, true),
  [DataType.UInt32]: integer(32, false),
  [DataType.Int64]: (value) => halved(toInteger(value, 64, true)),
  [DataType.UInt64]: (value) => halved(toInteger(value, 64, false)),
  [DataType.Float]: (value) => toFloat(value, 32),
  [DataType.Double]: (value) => toFloat(value, 64),
  [DataType.String]: toPlainText,
  [DataType.XmlElement]: toPlainText,
  [DataType.LocalizedText]: (value) => new LocalizedText({ text: toPlainText(value) }),
  [DataType.ByteString]: toBytes,
  [DataType.DateTime]: (value) =>
    new Date(matching(value, isTime, 'a time with its zone, such as 2026-01-15T08:00:00Z')),
  [DataType.Guid]: (value) => matching(value, (text) => GUID.test(text), 'a GUID'),
  [DataType.NodeId]: (value) =>
    NodeId.resolveNodeId(
      matching(value, (text) => typeof parseNodeId(text)?.namespace === 'number', NODE_ID_FORM),
    ),
};

/** Undefined for a type that cannot be written, such as a structure. */
export function jsonToVariant(value: Json, { dataType, isArray }: Shape): Variant | undefined {
  const convert = FROM_JSON[dataType];
  if (!convert) return undefined;
  if (!isArray) return new Variant({ dataType, arrayType: VariantArrayType.Scalar, value: convert(value) });
  if (!Array.isArray(value)) throw new UnfitValue('a list', value);
  return new Variant({ dataType, arrayType: VariantArrayType.Array, value: value.map(convert) });
}
