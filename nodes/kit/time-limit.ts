import { limitTime } from '@/lib/work-clock';
import { StepError } from '@/model/errors';

/** `subject` is what a timeout says took too long. `tooLate` gives another error in its place. */
type TimeLimit = { limitMs: number } & ({ subject: string } | { tooLate(): StepError });

function errorOf(limit: TimeLimit): StepError {
  if ('tooLate' in limit) return limit.tooLate();
  return new StepError('TIMEOUT', `${limit.subject} ran past its time limit of ${limit.limitMs / 1000} s.`);
}

/** Gives `work` a signal that also aborts after a time. Queueing is not timed. */
export async function withinTime<Result>(
  limit: TimeLimit,
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  using limited = limitTime(signal, limit.limitMs, () => errorOf(limit));
  return await work(limited.signal);
}
