import type { Load } from '../limits/load';
import type { Version } from '../processes/version-cache';
import type { RunRow } from './run-rows';

// Most runs end well within this, and are spared a hand-off.
const STOP_GRACE_MS = 10_000;

interface Carried {
  /** Resolves once the run has ended or been handed off. */
  carry(): Promise<void>;
  /** Hands it off at its next step. */
  leave(): void;
}

/** The runs that this process carries. */
export class InlineRuns {
  /** Names this process in the rows of its runs. */
  private readonly carrier = crypto.randomUUID();
  private readonly carried = new Map<Carried, Promise<void>>();
  private isStopping = false;

  constructor(private readonly stopGraceMs = STOP_GRACE_MS) {}

  /** Gives undefined if this process is full or stopping. A run with no effects ends before it could be handed off. */
  begin<Run extends Carried>(
    load: Load,
    queued: RunRow,
    version: Version,
    create: (row: RunRow) => Run,
  ): Run | undefined {
    const { mode } = version.process;
    if (mode !== 'pure' && (this.isStopping || !load.hasRoomFor(queued))) return undefined;
    const row = { ...queued, carrier: this.carrier, mode: mode === 'durable' ? mode : 'express' } as const;
    const run = create(row);
    if (mode === 'pure') {
      void run.carry();
      return run;
    }
    const giveRoomBack = load.takeRoomFor(row);
    const work = run.carry().finally(() => {
      this.carried.delete(run);
      giveRoomBack();
    });
    this.carried.set(run, work);
    return run;
  }

  /** Takes no more runs, and resolves once each has ended or been handed off. No call in flight is cut short. */
  async stop(): Promise<void> {
    this.isStopping = true;
    const grace = setTimeout(() => {
      for (const run of this.carried.keys()) run.leave();
    }, this.stopGraceMs);
    await Promise.all(this.carried.values());
    clearTimeout(grace);
  }
}
