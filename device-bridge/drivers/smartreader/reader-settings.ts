import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { type Api, single } from './api';

const HIDDEN = '********';
const SECRET =
  /password(?!field)|passphrase|secret|(licen[cs]e|api|private)key|token(api)?(body|value)?$|headervalue/i;
const PER_ANTENNA = ['antennaStates', 'antennaZones', 'transmitPower', 'receiveSensitivity'];

export function listOf(value: Json | undefined): string[] {
  return typeof value === 'string' && value ? value.split(',').map((part) => part.trim()) : [];
}

function shown(key: string, value: Json): Json {
  if (SECRET.test(key)) return value && HIDDEN;
  if (typeof value !== 'string' || !value.includes('://')) return value;
  return value.replace(/:\/\/[^/?#]*@/, `://${HIDDEN}@`).replace(/\?.+/s, `?${HIDDEN}`);
}

/** Hides passwords, tokens and keys, and the sign-in and query of each URL. */
export function withoutSecrets(settings: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(settings).map(([key, value]) => [key, shown(key, value)]));
}

/** The reader's settings are all text. Most flags are 0 or 1, and a few are false or true. */
function asText(key: string, value: Json, current: Json): string {
  if (Array.isArray(value)) return value.map((part) => asText(key, part, current)).join(',');
  if (value === null || isObject(value))
    throw new Error(`The setting ${key} must be text, a number, true, false or a list of those.`);
  const isZeroOrOne = typeof value === 'boolean' && !/^(true|false)$/i.test(String(current));
  return String(isZeroOrOne ? Number(value) : value);
}

function checkRadio(changes: JsonObject, ports: string[], { txTable }: JsonObject): void {
  for (const key of PER_ANTENNA) {
    const { length } = listOf(changes[key]);
    if (key in changes && length !== ports.length)
      throw new Error(
        `The setting ${key} needs a value for each of the antennas ${ports.join(', ')}, and has ${length}.`,
      );
  }
  const powers = Array.isArray(txTable) ? txTable.map(Number).filter(Number.isFinite) : [];
  const lacking = listOf(changes.transmitPower).find((power) => !powers.includes(Number(power)));
  if (powers.length > 0 && lacking !== undefined)
    throw new Error(
      `The reader has no transmit power ${describe(lacking)}. It has steps from ${Math.min(...powers)} to ${Math.max(...powers)}, in hundredths of a dBm.`,
    );
}

export async function fetchSettings(api: Api, signal?: AbortSignal): Promise<JsonObject> {
  const settings = single(await api.json('giving its settings', { signal }));
  // Writing these back would wipe the reader's.
  if (Object.keys(settings).length === 0) throw new Error('The reader answered with no settings.');
  return settings;
}

/** The reader takes only a whole set, so this reads, changes and writes back. Gives what differs now. */
export async function changeSettings(
  api: Api,
  capabilities: JsonObject,
  wanted: JsonObject,
  signal?: AbortSignal,
): Promise<JsonObject> {
  const current = await fetchSettings(api, signal);
  const changes: JsonObject = {};
  for (const [key, value] of Object.entries(wanted)) {
    if (!Object.hasOwn(current, key))
      throw new Error(`The reader has no setting ${describe(key)}${suggest(key, Object.keys(current))}`);
    const before = current[key] ?? null;
    // Settings that were read and are given back hold the mask in place of each secret.
    if (value === shown(key, before)) continue;
    const text = asText(key, value, before);
    if (text.includes(HIDDEN))
      throw new Error(`The setting ${key} has ${HIDDEN} in it: give its whole value.`);
    if (text !== before) changes[key] = text;
  }
  const body = { ...current, ...changes };
  checkRadio(changes, listOf(body.antennaPorts), capabilities);
  if (Object.keys(changes).length > 0) await api.json('changing its settings', { body, signal });
  return changes;
}
