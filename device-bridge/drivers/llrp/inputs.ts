import type { DriverContext } from '@/device-bridge/core/driver';

/** Turns the edges of a reader's inputs into `gpiochange`. The debouncing is ours, as standard LLRP has none. */
export class Inputs {
  private readonly states = new Map<number, boolean>();
  private readonly settling = new Map<number, NodeJS.Timeout>();

  constructor(private readonly emit: DriverContext['emit']) {}

  /** What the reader says that a pin is, unless an edge has told us already. */
  found(pin: number, state: boolean): void {
    if (!this.states.has(pin)) this.states.set(pin, state);
  }

  edge(pin: number, state: boolean, debounceMs: number): void {
    this.found(pin, !state);
    clearTimeout(this.settling.get(pin));
    const timestamp = new Date().toISOString();
    const settle = (): void => {
      if (this.states.get(pin) === state) return;
      this.states.set(pin, state);
      this.emit('gpiochange', { pin, state, previousState: !state, timestamp });
    };
    if (debounceMs === 0) settle();
    else this.settling.set(pin, setTimeout(settle, debounceMs));
  }

  stop(): void {
    for (const timer of this.settling.values()) clearTimeout(timer);
  }
}
