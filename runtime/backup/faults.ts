import { isOutage } from '@/db/errors';
import { codeOf, messageOf, Refusal } from '@/model/errors';

/** `outcome` says how things stand after it, such as "nothing was changed". */
export function explainFault(error: unknown, stop: AbortSignal, outcome: string): unknown {
  if (stop.aborted) return new Refusal('UNAVAILABLE', `It was stopped, and ${outcome}.`);
  if (error instanceof Refusal) return error;
  const { syscall } = error as NodeJS.ErrnoException;
  if (codeOf(error) === 'EPIPE' && syscall === 'write')
    return new Refusal('UNAVAILABLE', `The other end of the pipe or connection has closed, so ${outcome}.`);
  const cause = isOutage(error)
    ? `A server is not answering (${messageOf(error) || codeOf(error)})`
    : `It failed (${messageOf(error)})`;
  return new Refusal('UNAVAILABLE', `${cause}, and ${outcome}.`);
}
