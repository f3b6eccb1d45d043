import type { Parameter } from '../codec/types';
import { locateTags, updateIntervalMs } from './locator';
import type { ReaderParts } from './reader-parts';
import { microseconds, reportOf, type Sighting } from './reports';
import { answers, type Sweep } from './sweeps';
import type { Tag } from './tag';

const MIN_TICK_MS = 5;
const MAX_TICK_MS = 100;
/** Reads that fell due longer ago, while this process was held up, are not made up for. */
const MAX_ARREARS_MS = 2_000;
const MAX_UNREPORTED = 10_000;
/** A client that awaits the end of an AISpec to which it gave no time limit still hears this often. */
const UNTIMED_AI_SPEC_MS = 1_000;
const TYPICAL_RSSI = { atFullPower: -45, spread: 12, fullPowerDbm: 30 };

/** When the reads so far are reported: after so many tags, and after so long unless that is 0. */
function reportingOf(
  { AISpec = [] }: Parameter<'ROSpec'>,
  { ROReportTrigger, N }: Parameter<'ROReportSpec'>,
): { tags: number; ms: number } {
  const tags = (ROReportTrigger !== 'None' && N) || MAX_UNREPORTED;
  if (ROReportTrigger !== 'Upon_N_Tags_Or_End_Of_AISpec') return { tags, ms: 0 };
  const stop = AISpec[0]?.AISpecStopTrigger;
  const observed = stop?.TagObservationTrigger;
  const ms = stop?.AISpecStopTriggerType === 'Duration' ? stop.DurationTrigger : observed?.Timeout;
  return { tags: Math.min(tags, observed?.NumberOfTags || tags), ms: ms || UNTIMED_AI_SPEC_MS };
}

/** A running ROSpec: it reads the tags that answer, each in turn, at a steady rate. */
export class Scan {
  private readonly unreported = new Map<string, Sighting>();
  private readonly reportSpec: Parameter<'ROReportSpec'>;
  private readonly tagsInAReport: number;
  private readonly timers: NodeJS.Timeout[] = [];
  private lastTick = performance.now();
  private due = 0;
  private next = 0;

  constructor(
    private readonly spec: Parameter<'ROSpec'>,
    readonly sweeps: Sweep[],
    private readonly around: ReaderParts,
  ) {
    this.reportSpec = spec.ROReportSpec ?? around.configuration.reportSpec;
    const tickMs = Math.min(Math.max(1_000 / around.readsPerSecond, MIN_TICK_MS), MAX_TICK_MS);
    this.timers.push(setInterval(() => this.tick(), tickMs));
    const { tags, ms } = reportingOf(spec, this.reportSpec);
    this.tagsInAReport = tags;
    if (ms > 0) this.timers.push(setInterval(() => this.flush(), ms));
    const updateMs = updateIntervalMs(spec, around);
    if (updateMs) this.timers.push(setInterval(() => around.reportLocations(locateTags(around)), updateMs));
  }

  /** Whether the tag answered. */
  read(tag: Tag, now: number = performance.now()): boolean {
    const { field, configuration, accessSpecs, hardware } = this.around;
    const sweep = field.pick(
      this.sweeps.filter((each) => !configuration.unplugged.has(each.antenna) && answers(tag, each, now)),
    );
    if (!sweep) return false;
    if (sweep.target !== 'both') tag.flip(sweep.session, now, sweep.isTagFocus);
    const { atFullPower, spread, fullPowerDbm } = TYPICAL_RSSI;
    const time = microseconds(hardware);
    this.note({
      tag,
      epc: tag.epc,
      sweep,
      roSpecId: this.spec.ROSpecID,
      rssi: Math.round(tag.rssi ?? atFullPower + sweep.powerDbm - fullPowerDbm - field.random() * spread),
      channel: field.pick(sweep.channels) ?? 1,
      count: 1,
      firstSeen: time,
      lastSeen: time,
      access: accessSpecs.apply(tag, sweep.antenna, this.spec.ROSpecID),
    });
    return true;
  }

  flush(): void {
    const sightings = [...this.unreported.values()];
    this.unreported.clear();
    if (sightings.length === 0) return;
    const reports = sightings.map((sighting) => reportOf(sighting, this.reportSpec, this.around.hardware));
    this.around.report(
      reports,
      sightings.reduce((reads, { count }) => reads + count, 0),
    );
  }

  stop(): void {
    for (const timer of this.timers) clearInterval(timer);
    this.flush();
  }

  private tick(): void {
    const now = performance.now();
    this.due += (Math.min(now - this.lastTick, MAX_ARREARS_MS) * this.around.readsPerSecond) / 1_000;
    this.lastTick = now;
    while (this.due >= 1 && this.around.isHeard() && this.readNext(now)) this.due -= 1;
    this.due %= 1;
  }

  private readNext(now: number): boolean {
    const { tags } = this.around.field;
    for (let left = tags.length; left > 0; left--) {
      const tag = tags[this.next++ % tags.length];
      if (tag && this.read(tag, now)) return true;
    }
    return false;
  }

  private note(sighting: Sighting): void {
    const key = `${sighting.epc} ${sighting.sweep.antenna} ${sighting.access?.AccessSpecID?.AccessSpecID}`;
    const earlier = this.unreported.get(key);
    if (earlier)
      Object.assign(earlier, {
        count: earlier.count + 1,
        lastSeen: sighting.lastSeen,
        rssi: Math.max(earlier.rssi, sighting.rssi),
      });
    else this.unreported.set(key, sighting);
    if (this.unreported.size >= this.tagsInAReport) this.flush();
  }
}
