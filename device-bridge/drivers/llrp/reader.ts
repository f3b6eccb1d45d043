import { setTimeout as pause } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { DriverContext } from '@/device-bridge/core/driver';
import { portsUpTo } from '@/device-bridge/core/rfid/ports';
import { TagBatches } from '@/device-bridge/core/rfid/tag-batches';
import { sparingly } from '@/device-bridge/core/wording';
import { OneAtATime } from '@/lib/one-at-a-time';
import type { Capabilities } from './capabilities';
import type { Parameter } from './codec/types';
import type { ReaderSettings } from './definition/settings';
import { askForEvents, askForKeepalives, readState } from './handshake';
import { Inputs } from './inputs';
import { Inventory } from './inventory';
import type { Link } from './link';
import { checkOperation, locatingSearch, locationsIn } from './location';
import { type Overridden, type ReaderMemory, wantedReading } from './memory';
import { Outputs } from './outputs';
import { checkAntennas, type Radio, radioFor } from './radio';
import { checkAccessPassword } from './settings';
import { readingSpec, seekingSpec, tidSpecs } from './specs';
import { TagAccess } from './tag-access';
import { readsIn, type TagFilter, tagFilterOf } from './tag-events';
import type { Perform } from './tag-memory';
import type { Timeouts } from './timeouts';
import { warningsIn } from './warnings';

/** Keeps a reader that stops as soon as it is started from being restarted in a tight loop. */
const RESTART_AFTER_MS = 1_000;

/** Settings that the reader has what it takes for. */
interface Plan {
  settings: ReaderSettings;
  radio: Radio;
  passes: TagFilter;
}

/** A connected reader, kept doing what its settings and the last actions ask. */
export class Reader {
  readonly outputs: Outputs;
  private readonly inputs: Inputs;
  private readonly inventory: Inventory;
  private readonly batches: TagBatches;
  private readonly tagAccess: TagAccess;
  private readonly memory: ReaderMemory;
  private readonly warn: (message: string) => void;
  private readonly unplugged = new Set<number>();
  private readonly changes = new OneAtATime();
  private plan: Plan;
  private deadline: NodeJS.Timeout | undefined;
  private isLeaving = false;
  /** Kept out of the memory while connected, as the bridge stores that whenever it has changed. */
  private tagsRead: number;

  constructor(
    private readonly link: Link,
    private readonly capabilities: Capabilities,
    settings: ReaderSettings,
    context: DriverContext,
    timeouts: Timeouts,
  ) {
    const emit: DriverContext['emit'] = (event, payload) => context.emit(event, payload);
    this.memory = context.memory;
    this.tagsRead = this.memory.tagsRead ?? 0;
    this.warn = sparingly((message) => context.warn(message));
    this.outputs = new Outputs(link, capabilities.outputs, this.memory, this.warn);
    this.inputs = new Inputs(emit);
    this.inventory = new Inventory(link);
    this.batches = new TagBatches(context);
    this.tagAccess = new TagAccess(link, this.inventory, timeouts);
    this.plan = this.planFor(settings);

    link.on('tags', (reports) => this.onTags(reports));
    link.on('locations', (reports) => {
      for (const location of locationsIn(reports, this.plan.passes)) emit('taglocation', location);
    });
    link.on('event', (event) => this.onEvent(event));
    link.on('skipped', (reason) => this.warn(`A message from the reader was skipped: ${reason}.`));
    link.ended.addEventListener('abort', () => {
      clearTimeout(this.deadline);
      this.memory.tagsRead = this.tagsRead;
      this.inputs.stop();
      this.outputs.stop();
      this.batches.flush();
    });
  }

  /** Gives the reader's own id, if it has one. */
  async setUp(): Promise<string | undefined> {
    const { settings, radio } = this.plan;
    await this.inventory.clear();
    await askForKeepalives(this.link, this.capabilities, settings.keepaliveSeconds);
    await askForEvents(this.link, this.capabilities, this.warn);
    const { readerId, inputs, unplugged } = await readState(this.link);
    for (const [pin, state] of inputs) this.inputs.found(pin, state);
    for (const antenna of unplugged) this.unplugged.add(antenna);
    for (const antenna of radio.antennas) if (this.unplugged.has(antenna)) this.onUnplugged(antenna);
    if (unplugged.length >= this.capabilities.antennas) this.warn('The reader has no antenna connected.');
    await this.outputs.restore(settings);
    await this.inTurn(() => this.align());
    return readerId;
  }

  get accessPassword(): string | undefined {
    return this.plan.settings.accessPassword;
  }

  configure(settings: ReaderSettings): Promise<void> {
    return this.inTurn(async () => {
      const before = this.plan.settings;
      const plan = this.planFor(settings);
      const hasOtherAntennas = !isDeepStrictEqual(plan.radio.antennas, this.plan.radio.antennas);
      await this.change(async () => {
        this.batches.flush();
        this.plan = plan;
        // Or changing a setting back would revive what an action once asked for.
        if (settings.autoStart !== before.autoStart) delete this.memory.reading;
        if (this.memory.reading && hasOtherAntennas)
          this.memory.reading = { ...this.memory.reading, antennas: [] };
        await this.align();
        await this.outputs.changeDefaults(before, settings);
      });
      if (settings.keepaliveSeconds !== before.keepaliveSeconds)
        await askForKeepalives(this.link, this.capabilities, settings.keepaliveSeconds);
    });
  }

  /** Gives the antennas in use. */
  startReading(antennas: number[], durationMs: number | undefined, signal: AbortSignal): Promise<number[]> {
    return this.inTurn(async () => {
      checkAntennas(antennas, this.capabilities);
      await this.inventory.stop();
      await this.change(() => {
        this.tagsRead = 0;
        this.memory.reading = {
          isOn: true,
          insteadOf: this.overridden(),
          antennas,
          ...(durationMs && { untilMs: Date.now() + durationMs }),
        };
        return this.align();
      });
      const chosen = this.radio().antennas;
      return chosen.length > 0
        ? chosen
        : portsUpTo(this.capabilities.antennas).filter((antenna) => !this.unplugged.has(antenna));
    }, signal);
  }

  /** Gives the number of reads since the start. */
  stopReading(signal: AbortSignal): Promise<number> {
    return this.inTurn(async () => {
      this.memory.reading = { isOn: false, insteadOf: this.overridden() };
      await this.align();
      return this.tagsRead;
    }, signal);
  }

  withTags<Result>(work: (perform: Perform) => Promise<Result>, signal: AbortSignal): Promise<Result> {
    return this.inTurn(async () => {
      const { settings } = this.plan;
      const alongside = this.capabilities.takesSeveralAccessSpecs ? tidSpecs(settings) : [];
      try {
        return await work((epc, operation) =>
          this.tagAccess.perform(epc, operation, {
            seeking: seekingSpec(epc, settings, this.radio(), this.capabilities),
            alongside,
            signal,
          }),
        );
      } finally {
        // What happened to the tag is the answer, even if the reading cannot be taken up again.
        await this.align().catch((fault: unknown) => this.link.end(fault));
      }
    }, signal);
  }

  /** Leaves the reader idle, and free for the next client. */
  async leave(): Promise<void> {
    this.isLeaving = true;
    await this.outputs.endPulses();
    await this.inventory.stop();
    await this.inventory.setAccessSpecs([]);
    await this.link.request('CLOSE_CONNECTION', {});
  }

  private planFor(settings: ReaderSettings): Plan {
    checkOperation(settings, this.capabilities);
    checkAccessPassword(settings);
    this.outputs.checkDefaults(settings);
    return { settings, radio: radioFor(settings, this.capabilities), passes: tagFilterOf(settings) };
  }

  private overridden(): Overridden {
    return { autoStart: this.plan.settings.autoStart, antennas: this.plan.radio.antennas };
  }

  private radio(): Radio {
    const { antennas } = wantedReading(this.memory, this.overridden());
    // Since an action named them, a smaller reader may have been put at this address.
    return {
      ...this.plan.radio,
      antennas: antennas.filter((antenna) => antenna <= this.capabilities.antennas),
    };
  }

  /** Changes of specs take several requests each, and must not interleave. */
  private inTurn<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    return this.changes.run(() => {
      this.link.ended.throwIfAborted();
      return work();
    }, signal);
  }

  /** If the reader refuses the change, what was wanted before is put back. */
  private async change(attempt: () => Promise<void>): Promise<void> {
    const { plan } = this;
    const { reading } = this.memory;
    try {
      await attempt();
    } catch (error) {
      this.plan = plan;
      if (reading) this.memory.reading = reading;
      else delete this.memory.reading;
      await this.align().catch((fault: unknown) => this.link.end(fault));
      throw error;
    }
  }

  /** Brings the reader into line with the plan and the memory. */
  private async align(): Promise<void> {
    this.link.ended.throwIfAborted();
    if (this.isLeaving) return;
    const { settings } = this.plan;
    const { leftMs } = wantedReading(this.memory, this.overridden());
    clearTimeout(this.deadline);
    if (leftMs > 0 && Number.isFinite(leftMs))
      this.deadline = setTimeout(() => this.unattended(() => this.align()), leftMs);
    await this.inventory.setAccessSpecs(tidSpecs(settings));
    if (leftMs > 0 && settings.operation === 'location') {
      const radio = this.radio();
      if (radio.antennas.length > 0) this.warn('While it locates tags, the reader uses all its antennas.');
      return this.inventory.run(locatingSearch(settings, radio));
    }
    if (leftMs > 0)
      return this.inventory.run({
        spec: readingSpec(settings, this.radio(), this.capabilities),
        isReported: true,
      });
    await this.inventory.stop();
    this.batches.flush();
  }

  /** Nobody awaits this work, so its failure ends the connection, which shows it and has it tried again. */
  private unattended(work: () => Promise<void>): void {
    this.inTurn(work).catch((fault: unknown) => this.link.end(fault));
  }

  private onTags(reports: Parameter<'TagReportData'>[]): void {
    if (!this.inventory.isReported) return;
    const reads = readsIn(reports, this.plan.settings, this.plan.passes);
    for (const { readCount } of reads) this.tagsRead += readCount;
    this.batches.send(reads, this.plan.settings);
  }

  /** Readers also report the ports that never had an antenna, each time that they start. */
  private onUnplugged(antenna: number): void {
    if (!this.unplugged.has(antenna) || this.radio().antennas.includes(antenna))
      this.warn(`Antenna ${antenna} is not connected.`);
    this.unplugged.add(antenna);
  }

  private onEvent(event: Parameter<'ReaderEventNotificationData'>): void {
    const { GPIEvent: edge, AntennaEvent: antenna, ROSpecEvent: spec } = event;
    for (const warning of warningsIn(event)) this.warn(warning);
    if (edge) this.inputs.edge(edge.GPIPortNumber, edge.GPIEvent, this.plan.settings.gpiDebounceMs);
    if (antenna?.EventType === 'Antenna_Connected') this.unplugged.delete(antenna.AntennaID);
    else if (antenna) this.onUnplugged(antenna.AntennaID);
    if (spec?.EventType === 'End_Of_ROSpec' && this.inventory.noteEnd(spec.ROSpecID)) {
      this.warn('The reader stopped reading by itself, and is being started again.');
      this.unattended(async () => {
        await this.inventory.stop();
        await pause(RESTART_AFTER_MS, undefined, { signal: this.link.ended });
        await this.align();
      });
    }
  }
}
