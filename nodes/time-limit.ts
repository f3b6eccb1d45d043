import { StepError } from '@/model/errors';

/** Gives `work` a signal that also aborts after a time, with a timeout that says what took too long. */
export async function withinTime<Result>(
  { subject, limitMs }: { subject: string; limitMs: number },
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const late = new AbortController();
  const timer = setTimeout(
    () => late.abort(new StepError('TIMEOUT', `${subject} ran past its time limit of ${limitMs / 1000} s.`)),
    limitMs,
  );
  try {
    return await work(AbortSignal.any([signal, late.signal]));
  } finally {
    clearTimeout(timer);
  }
}
