import { isDeepStrictEqual } from 'node:util';
import { refuseField } from '@/domain/kit/validate';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { type ConnectionField, type ConnectionType, formOf } from '@/model/connection-type';
import { Refusal } from '@/model/errors';
import { checkShape } from '@/model/problem';
import { CONNECTION_TYPES } from '@/nodes/definitions';

export function requireType(name: string): ConnectionType {
  const type = CONNECTION_TYPES.get(name);
  if (type) return type;
  const known = [...CONNECTION_TYPES.keys()].join(', ');
  refuseField('type', `There is no such type of connection; use one of ${known}.`);
}

export function secretNamesOf(type: ConnectionType): string[] {
  return formOf(type).flatMap(([name, { secret }]) => (secret ? name : []));
}

/** Every text that no error or log may hold. */
export function secretsOf(type: ConnectionType, fields: JsonObject): string[] {
  const own = secretNamesOf(type).flatMap((name) => (fields[name] === undefined ? [] : String(fields[name])));
  return [...own, ...(type.derivedSecrets?.(fields) ?? [])];
}

function validFields(type: ConnectionType, given: JsonObject): JsonObject {
  const checked = checkShape(type.schema, given);
  if ('value' in checked) return checked.value as JsonObject;
  const [{ path: [name] = [], phrase = '' } = {}] = checked.faults;
  const field = formOf(type).find(([each]) => each === name)?.[1];
  if (!field) throw new Refusal('BAD_INPUT', `A connection of the type ${type.type} ${phrase}`);
  // A fault of type quotes the value that it found.
  const said = field.secret ? phrase.replace(/, not .*/s, '.') : phrase;
  refuseField(`fields.${String(name)}`, `${field.label} ${said}`);
}

export function changedNames(type: ConnectionType, before: JsonObject, after: JsonObject): string[] {
  return formOf(type).flatMap(([name]) => (isDeepStrictEqual(before[name], after[name]) ? [] : name));
}

/** The first field whose change could send the secrets somewhere new. */
export function movedField(
  type: ConnectionType,
  before: JsonObject,
  after: JsonObject,
): ConnectionField<unknown> | undefined {
  const changed = changedNames(type, before, after);
  return formOf(type).find(
    ([name, { secret, keepsSecrets }]) =>
      !secret && changed.includes(name) && !keepsSecrets?.(before[name], after[name]),
  )?.[1];
}

/** Otherwise whoever may edit a connection could have its secret sent to a server of their own. */
function refuseRedirection(
  type: ConnectionType,
  stored: JsonObject,
  next: JsonObject,
  given: JsonObject,
): void {
  const kept = formOf(type).find(([name, { secret }]) => secret && name in stored && !(name in given));
  const moved = movedField(type, stored, next);
  if (kept && moved)
    refuseField(
      `fields.${kept[0]}`,
      `${kept[1].label} must be entered again, since the change to "${moved.label}" could send it somewhere new.`,
    );
}

/** The fields once `given` is laid over those stored: one that is left out stays, and null removes one. */
export function resolveFields(type: ConnectionType, given: Json, stored?: JsonObject): JsonObject {
  if (!isObject(given)) refuseField('fields', 'The fields must be an object.');
  const entries = Object.entries({ ...stored, ...given }).filter(([, value]) => value !== null);
  const fields = validFields(type, Object.fromEntries(entries));
  if (stored) refuseRedirection(type, stored, fields, given);
  return fields;
}
