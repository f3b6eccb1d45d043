import { DEFAULT_LOAD_LIMITS, type LoadLimits } from '@/domain/load/load';
import { Refusal } from '@/model/errors';
import type { Environment } from './settings';

function readCount(env: Environment, name: string): number | undefined {
  const text = env[name];
  if (!text) return undefined;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new Refusal('BAD_INPUT', `${name} must be a whole number from 1 to 999999999.`);
}

export function readLoadLimits(env: Environment): LoadLimits {
  return {
    ...DEFAULT_LOAD_LIMITS,
    backlog: readCount(env, 'MILLRACE_MAX_BACKLOG') ?? DEFAULT_LOAD_LIMITS.backlog,
    floodPlaces: readCount(env, 'MILLRACE_FLOOD_PLACES') ?? DEFAULT_LOAD_LIMITS.floodPlaces,
  };
}
