import { fork } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { COMMANDS_ENTRY } from '../machine/paths.mjs';
import type { CHECKS } from './checks';

export type Check = keyof typeof CHECKS;
export type Verdict<Result> = { result: Result } | { fault: string };
type ResultOf<Name extends Check> = Awaited<ReturnType<(typeof CHECKS)[Name]>>;

const ENTRY = join(dirname(COMMANDS_ENTRY), 'preflight.js');

/** The checks need most of the platform's code, so they run in a process that ends and takes it along. */
export async function preflight<Name extends Check>(
  name: Name,
  given: Parameters<(typeof CHECKS)[Name]>[0],
  signal: AbortSignal,
): Promise<ResultOf<Name>> {
  const child = fork(ENTRY, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'], detached: true, signal });
  let verdict = { fault: `The check of the ${name} stopped before its end.` } as Verdict<ResultOf<Name>>;
  child.once('message', (message: typeof verdict) => {
    verdict = message;
    child.disconnect();
  });
  child.send({ name, given });
  await once(child, 'exit');
  if ('fault' in verdict) throw new Error(verdict.fault);
  return verdict.result;
}
