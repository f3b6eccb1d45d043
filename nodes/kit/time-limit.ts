import { WorkClock } from '@/lib/work-clock';
import { StepError } from '@/model/errors';

/** Gives `work` a signal that also aborts after a time, with a timeout that says what took too long. Queueing is not timed. */
export async function withinTime<Result>(
  { subject, limitMs }: { subject: string; limitMs: number },
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const late = new AbortController();
  const clock = new WorkClock(signal);
  using _alarm = clock.setAlarm(limitMs, () =>
    late.abort(new StepError('TIMEOUT', `${subject} ran past its time limit of ${limitMs / 1000} s.`)),
  );
  return await work(clock.attachTo(AbortSignal.any([signal, late.signal])));
}
