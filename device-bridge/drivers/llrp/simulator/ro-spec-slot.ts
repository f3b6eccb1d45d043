import type { Parameter } from '../codec/types';
import { updateIntervalMs } from './locator';
import type { ReaderParts } from './reader-parts';
import { Rejection } from './rejection';
import { Scan } from './scan';
import { type Sweep, sweepsOf } from './sweeps';

type Spec = Parameter<'ROSpec'>;

/** The one ROSpec that the reader can hold, and the triggers that start and stop it. */
export class RoSpecSlot {
  spec: Spec | undefined;
  scan: Scan | undefined;
  private sweeps: Sweep[] = [];
  private startTimer: NodeJS.Timeout | undefined;
  private stopTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly around: ReaderParts,
    private readonly announce: (event: Parameter<'ROSpecEvent'>) => void,
  ) {}

  add(spec: Spec): void {
    if (this.spec) throw new Rejection('the reader holds only one ROSpec', 'M_OverflowParameter');
    if (spec.ROSpecID === 0 || spec.CurrentState !== 'Disabled')
      throw new Rejection('a new ROSpec must have an id, and be disabled', 'M_FieldError');
    this.sweeps = updateIntervalMs(spec, this.around)
      ? []
      : sweepsOf(spec, [...this.around.configuration.antennas.values()], this.around.hardware);
    this.spec = spec;
  }

  enable(id: number): void {
    const spec = this.find(id);
    if (spec?.CurrentState !== 'Disabled') return;
    spec.CurrentState = 'Inactive';
    const { ROSpecStartTriggerType: type, PeriodicTriggerValue: periodic } =
      spec.ROBoundarySpec?.ROSpecStartTrigger ?? {};
    if (type === 'Immediate') this.startAfter(0, 0);
    if (type === 'Periodic' && periodic) this.startAfter(periodic.Offset, periodic.Period);
  }

  start(id: number): void {
    const spec = this.find(id);
    if (!spec || spec.CurrentState === 'Disabled')
      throw new Rejection(`ROSpec ${id} is not enabled`, 'M_FieldError');
    if (this.scan) return;
    spec.CurrentState = 'Active';
    this.scan = new Scan(spec, this.sweeps, this.around);
    this.announce({ EventType: 'Start_Of_ROSpec', ROSpecID: spec.ROSpecID, PreemptingROSpecID: 0 });
    const stop = spec.ROBoundarySpec?.ROSpecStopTrigger;
    const limitMs =
      stop?.ROSpecStopTriggerType === 'Duration' ? stop.DurationTriggerValue : stop?.GPITriggerValue?.Timeout;
    if (limitMs) this.stopTimer = setTimeout(() => this.stop(0), limitMs);
  }

  stop(id: number): void {
    const spec = this.find(id);
    if (!spec || !this.scan) return;
    clearTimeout(this.stopTimer);
    this.scan.stop();
    this.scan = undefined;
    spec.CurrentState = 'Inactive';
    this.announce({ EventType: 'End_Of_ROSpec', ROSpecID: spec.ROSpecID, PreemptingROSpecID: 0 });
  }

  disable(id: number): void {
    this.stop(id);
    clearTimeout(this.startTimer);
    if (this.spec) this.spec.CurrentState = 'Disabled';
  }

  delete(id: number): void {
    this.disable(id);
    this.spec = undefined;
  }

  inputChanged(pin: number, state: boolean): void {
    if (!this.spec || this.spec.CurrentState === 'Disabled') return;
    const { ROSpecStartTrigger: start, ROSpecStopTrigger: stop } = this.spec.ROBoundarySpec ?? {};
    const trigger = (this.scan ? stop : start)?.GPITriggerValue;
    if (trigger?.GPIPortNum === pin && trigger.GPIEvent === state) this[this.scan ? 'stop' : 'start'](0);
  }

  private startAfter(delayMs: number, periodMs: number): void {
    this.startTimer = setTimeout(() => {
      this.start(0);
      if (periodMs > 0) this.startAfter(periodMs, periodMs);
    }, delayMs);
  }

  /** 0 is whichever there is. */
  private find(id: number): Spec | undefined {
    if (id !== 0 && id !== this.spec?.ROSpecID)
      throw new Rejection(`there is no ROSpec ${id}`, 'M_FieldError');
    return this.spec;
  }
}
