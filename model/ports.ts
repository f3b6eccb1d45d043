import type { OwnerKind } from './node-definition';

export const DEFAULT_PORT = 'out';
export const ERROR_PORT = 'error';
export const DONE_PORT = 'done';

/** The ports that lead into an owner's bodies. The run goes on by `done`. */
export const BODY_PORTS: Record<OwnerKind, readonly string[]> = {
  try: ['try', 'catch', 'finally'],
  loop: ['each'],
  parallel: ['branch'],
};

/** The bodies of a `try` that have ended by the time that another of its bodies begins. */
export const BODIES_BEFORE: Record<string, string[]> = { catch: ['try'], finally: ['try', 'catch'] };
