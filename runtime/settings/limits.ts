import { DEFAULT_LOAD_LIMITS, type LoadLimits } from '@/domain/automation/limits/load';
import { Refusal } from '@/model/errors';
import type { Environment } from './settings';

function readCount(env: Environment, name: string, least = 1): number | undefined {
  const text = env[name];
  if (!text) return undefined;
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new Refusal('BAD_INPUT', `${name} must be a whole number from ${least} to 999999999.`);
}

export function readLoadLimits(env: Environment): LoadLimits {
  return {
    ...DEFAULT_LOAD_LIMITS,
    backlog: readCount(env, 'MILLRACE_MAX_BACKLOG') ?? DEFAULT_LOAD_LIMITS.backlog,
    inlineMs: readCount(env, 'MILLRACE_INLINE_MS', 0) ?? DEFAULT_LOAD_LIMITS.inlineMs,
    floodSlots: readCount(env, 'MILLRACE_FLOOD_PLACES') ?? DEFAULT_LOAD_LIMITS.floodSlots,
  };
}
