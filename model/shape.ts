import type { Json } from '@/lib/json';
import { memoize } from '@/lib/memoize';

/** One thing that a value may be, or a part of its fields. */
export interface Layer {
  fields?: ReadonlyMap<string, Shape>;
  /** Its fields are named after nodes, as where branches join. */
  isKeyed?: boolean;
  items?: Shape;
  /** Set if it may be anything. These nodes may have given their ids to keys in it, at any depth. */
  hidden?: ReadonlySet<string>;
}

/** What is known of a value before any run: enough to tell which of its keys are the ids of nodes. */
export type Shape = readonly Layer[];

/** What a node's definition is given, to say what becomes of its input. */
export interface ShapeContext {
  input: Shape;
  /** What its senders deliver, under their ids, and each by itself. */
  deliveries: { keyed: Shape; each: Shape };
  /** Of a config value, with its templates filled in. */
  shapeOf(template: Json, input?: Shape): Shape;
}

/** What comes from outside, and so owes no key to a node. */
export const DATA: Shape = [{ hidden: new Set() }];

export function anyOf(...shapes: Shape[]): Shape {
  return [...new Set(shapes.flat())];
}

export function objectOf(fields: [string, Shape][]): Shape {
  return [{ fields: new Map(fields) }];
}

export function keyedBy(fields: [string, Shape][]): Shape {
  return [{ fields: new Map(fields), isKeyed: true }];
}

export function listOf(items: Shape): Shape {
  return [{ items }];
}

/** A key is an id, or for a sender's second port as in `split.reject`. */
export function nodeOfKey(key: string): string {
  return key.split('.', 1)[0] ?? key;
}

function idsFoundBy(own: (layer: Layer) => Iterable<string>): (shape: Shape) => Set<string> {
  const inLayer = memoize((layer: Layer): Set<string> => {
    const inner = anyOf(...(layer.fields?.values() ?? []), layer.items ?? []);
    return new Set([...own(layer), ...within(inner)]);
  });
  const within = (shape: Shape): Set<string> => new Set(shape.flatMap((layer) => [...inLayer(layer)]));
  return within;
}

function idsOf({ fields, isKeyed }: Layer): string[] {
  return isKeyed ? [...(fields?.keys() ?? [])].map(nodeOfKey) : [];
}

/** The nodes whose ids are keys in it, at any depth. */
export const keyingNodes = idsFoundBy(idsOf);

/** The same, and those that may be. */
export const possibleKeyingNodes = idsFoundBy((layer) => layer.hidden ?? idsOf(layer));

/** Made from those in some way that cannot be followed, such as by code. */
export function madeFrom(...shapes: Shape[]): Shape {
  const hidden = possibleKeyingNodes(anyOf(...shapes));
  return hidden.size > 0 ? [{ hidden }] : DATA;
}

export function itemsOf(shape: Shape): Shape {
  return anyOf(...shape.map((layer) => (layer.hidden ? [layer] : (layer.items ?? []))));
}

/** For a node that takes a record or a list of them. */
export function recordsOf(shape: Shape): Shape {
  return anyOf(...shape.map((layer) => layer.items ?? [layer]));
}

export function fieldOf(shape: Shape, key: string): Shape {
  return anyOf(...shape.map((layer) => (layer.hidden ? [layer] : (layer.fields?.get(key) ?? []))));
}

/** An object with only that value, at those keys. */
export function nestedAt(keys: readonly string[], value: Shape): Shape {
  return keys.reduceRight(
    (inner, key) => (/^(\d+|\[])$/.test(key) ? listOf(inner) : objectOf([[key, inner]])),
    value,
  );
}

/** A record, or each of a list, with one more field. */
export function withRecordField(shape: Shape, keys: readonly string[], value: Shape): Shape {
  const added = nestedAt(keys, value);
  return anyOf(shape, added, listOf(added));
}
