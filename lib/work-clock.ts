const clocks = new WeakMap<AbortSignal, WorkClock>();

/**
 * Measures the time that work takes, less what it spends queued for a slot of ours. A queue finds the clock through
 * the work's signal, which it is given anyway.
 */
export class WorkClock {
  private readonly outer: WorkClock | undefined;
  private readonly startedAt = performance.now();
  private queuedMs = 0;
  private queuedAt = 0;
  private waits = 0;
  private alarm: { atMs: number; ring(): void } | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** `within` is the signal of the work that this is a part of, whose clock then stops with this one. */
  constructor(within?: AbortSignal) {
    this.outer = within && clocks.get(within);
  }

  get elapsedMs(): number {
    return (this.waits > 0 ? this.queuedAt : performance.now()) - this.startedAt - this.queuedMs;
  }

  attachTo(signal: AbortSignal): AbortSignal {
    clocks.set(signal, this);
    return signal;
  }

  setAlarm(afterMs: number, ring: () => void): Disposable {
    this.alarm = { atMs: this.elapsedMs + afterMs, ring };
    this.arm();
    return {
      [Symbol.dispose]: () => {
        this.alarm = undefined;
        this.arm();
      },
    };
  }

  /** Waits may overlap, and the clock goes on when the last has ended. */
  countWaits(change: 1 | -1): void {
    if (this.waits === 0) this.queuedAt = performance.now();
    this.waits += change;
    if (this.waits === 0) this.queuedMs += performance.now() - this.queuedAt;
    this.arm();
    this.outer?.countWaits(change);
  }

  private arm(): void {
    clearTimeout(this.timer);
    if (this.alarm && this.waits === 0)
      this.timer = setTimeout(this.alarm.ring, Math.max(Math.ceil(this.alarm.atMs - this.elapsedMs), 0));
  }
}

/**
 * A signal that aborts with `outer`, or once the work has taken `limitMs`. `AbortSignal.any` would lose the clock, and its
 * weak references keep all that the work holds from being collected while young.
 */
export function limitTime(
  outer: AbortSignal | undefined,
  limitMs: number,
  tooLate?: () => Error,
): Disposable & { signal: AbortSignal } {
  const controller = new AbortController();
  const follow = (): void => controller.abort(outer?.reason);
  const clock = new WorkClock(outer);
  const alarm = clock.setAlarm(limitMs, () => controller.abort(tooLate?.()));
  outer?.addEventListener('abort', follow);
  if (outer?.aborted) follow();
  return {
    signal: clock.attachTo(controller.signal),
    [Symbol.dispose](): void {
      alarm[Symbol.dispose]();
      outer?.removeEventListener('abort', follow);
    },
  };
}

/** Stops the clock of the signal's work, if it has one, until `wait` settles. */
export function queued<Result>(signal: AbortSignal | undefined, wait: Promise<Result>): Promise<Result> {
  const clock = signal && clocks.get(signal);
  if (!clock) return wait;
  clock.countWaits(1);
  return wait.finally(() => clock.countWaits(-1));
}
