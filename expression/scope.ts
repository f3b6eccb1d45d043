import type { Json, JsonObject } from '@/lib/json';
import type { Payload } from '@/model/run';

/** All that an expression can see. */
export interface Scope {
  input: Json;
  /** `$trigger`, `$item` and the other `$` names, but for `$input`. Undefined where it does not exist. */
  context(name: string): Json | undefined;
  /** What an upstream node put out: nil if its branch was not taken, undefined if there is no such node. */
  node(idOrLabel: string): Payload | undefined;
  isUpstreamId(name: string): boolean;
  variables: JsonObject;
  now(): number;
}

/** A scope outside any run. */
export function inputScope(input: Json, now: () => number = Date.now): Scope {
  return {
    input,
    context: (name) => (name === '$trigger' ? input : undefined),
    node: () => undefined,
    isUpstreamId: () => false,
    variables: {},
    now,
  };
}
