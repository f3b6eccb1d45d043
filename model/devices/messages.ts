import type { Json } from '../json';

export const ACTION_TIMEOUT_MS = 30_000;

export interface ActionReply {
  success: boolean;
  result: Json;
  error: string | null;
}

export function failedReply(error: string): ActionReply {
  return { success: false, result: null, error };
}
