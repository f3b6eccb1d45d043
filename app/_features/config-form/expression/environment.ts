import type { Surroundings } from '@/expression/check';
import { createEvaluator } from '@/expression/evaluator';
import type { Scope } from '@/expression/scope';
import { isListOrObject, isObject, type Json, type JsonObject, ownField } from '@/lib/json';

/** What the expressions of one field can see: the names that exist there, and sample values for them. */
export interface Environment {
  surroundings: Surroundings;
  /** Undefined until there is a sample. */
  input: Json | undefined;
  /** By node id. */
  outputs: ReadonlyMap<string, Json>;
  /** By `$` name. */
  context: JsonObject;
  variables: JsonObject;
  /** What the schemas of the nodes before say of a field, by its name. */
  meanings?: ReadonlyMap<string, string>;
}

export function scopeOf({
  surroundings: { upstream },
  input,
  outputs,
  context,
  variables,
}: Environment): Scope {
  return {
    input: input ?? null,
    context: (name) => ownField(context, name) ?? null,
    node(name) {
      const id = upstream.get(name);
      return id === undefined ? undefined : { value: outputs.get(id) ?? null, files: [] };
    },
    isUpstreamId: (name) => upstream.get(name) === name,
    variables,
    now: Date.now,
  };
}

/** Undefined if it cannot be worked out, as is usual while it is being typed. */
export function sampleOf(template: Json, env: Environment): Json | undefined {
  try {
    return createEvaluator(scopeOf(env)).value(template);
  } catch {
    return undefined;
  }
}

/** The environment of a field that is worked out for each item of a list, at the first item. */
export function atFirstItem(env: Environment, list: Json | undefined): Environment {
  return { ...env, input: Array.isArray(list) ? list[0] : list };
}

export type Key = string | number;

export function isPlainName(key: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(key);
}

/** How an expression spells a field below `root`. */
export function spell(root: string, keys: readonly Key[]): string {
  const steps = keys.map((key) =>
    typeof key === 'string' && isPlainName(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return `${root}${steps.join('')}`;
}

export function nodeRoot(id: string): string {
  return `$node[${JSON.stringify(id)}]`;
}

export interface FoundField {
  keys: Key[];
  value: Json;
}

const MAX_FIELDS = 300;

/** The fields of a value, shallow ones first. A list is represented by its first item. */
export function fieldsIn(value: Json | undefined): FoundField[] {
  const found: FoundField[] = value === undefined ? [] : [{ keys: [], value }];
  for (const { keys, value: holder } of found) {
    const room = MAX_FIELDS - found.length;
    if (room <= 0) break;
    if (Array.isArray(holder) && holder.length > 0)
      found.push({ keys: [...keys, 0], value: holder[0] ?? null });
    if (!isObject(holder)) continue;
    for (const key of Object.keys(holder).slice(0, room))
      found.push({ keys: [...keys, key], value: holder[key] ?? null });
  }
  return found.slice(1);
}

export interface Source {
  label: string;
  root: string;
  value: Json | undefined;
}

/** All that a field can refer to, the nearest first. */
export function sourcesOf({ surroundings, input, outputs, context, variables }: Environment): Source[] {
  const labels = new Map([...surroundings.upstream].reverse().map(([name, id]) => [id, name]));
  return [
    { label: 'Input', root: '$input', value: input },
    ...[...labels].map(([id, label]) => ({ label, root: nodeRoot(id), value: outputs.get(id) })),
    ...(Object.keys(variables).length > 0
      ? [{ label: 'Variables', root: 'variables', value: variables }]
      : []),
    ...surroundings.contextNames.map((name) => ({ label: name, root: name, value: ownField(context, name) })),
  ];
}

const MAX_ABBREVIATION_LENGTH = 160;

/** A value on one line, at a cost that does not grow with its size. */
export function abbreviate(value: Json | undefined, depth = 0): string {
  if (value === undefined) return '';
  if (value === null) return 'nil';
  if (typeof value === 'string')
    return JSON.stringify(
      value.length > MAX_ABBREVIATION_LENGTH ? `${value.slice(0, MAX_ABBREVIATION_LENGTH)}…` : value,
    );
  if (!isListOrObject(value)) return String(value);
  const isList = Array.isArray(value);
  if (depth > 1) return isList ? '[…]' : '{…}';
  const parts = isList
    ? value.slice(0, 5).map((item) => abbreviate(item, depth + 1))
    : Object.keys(value)
        .slice(0, 5)
        .map((key) => `${key}: ${abbreviate(value[key], depth + 1)}`);
  const shown = parts.length > 4 ? [...parts.slice(0, 4), '…'] : parts;
  return isList ? `[${shown.join(', ')}]` : `{${shown.join(', ')}}`;
}
