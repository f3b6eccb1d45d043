import { setTimeout as pause } from 'node:timers/promises';
import { seconds } from '@/device-bridge/core/wording';
import type { JsonObject } from '@/lib/json';
import { OneAtATime } from '@/lib/one-at-a-time';
import { messageOf } from '@/model/errors';
import { type Api, single } from './api';
import { changeSettings, fetchSettings, listOf } from './reader-settings';
import { ifMissing } from './routes';
import type { Timeouts } from './timeouts';

type Reading = { isOn: boolean; isPreset: boolean; untilMs?: number };

/** What actions have asked for, which a new connection must restore. */
export type InventoryMemory = {
  /** Absent until an action starts or stops the reading. It holds while `autoStart` stays as it was then. */
  reading?: Reading & { autoStart: boolean };
  /** The reader's own `antennaStates`, while those that an action named are in their place. */
  antennas?: { own: string; named: string };
};

export interface Start {
  isPreset: boolean;
  antennas?: number[] | undefined;
  durationMs?: number | undefined;
  barcode?: string | undefined;
}

/** `STARTED` or `STOPPED`. A reader that has not yet stored a status answers 404. */
export async function fetchStatus(api: Api, signal?: AbortSignal): Promise<string> {
  const { status } = single(await api.json('giving its status', { signal }).catch(ifMissing));
  return typeof status === 'string' ? status.toUpperCase() : 'UNKNOWN';
}

/** Starts and stops the reading, and changes the reader's settings, one thing at a time. */
export class Inventory {
  /** For what makes the reader rewrite its settings, which must not fall between a read and its write. */
  readonly changes = new OneAtATime();
  private deadline: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly api: Api,
    private readonly capabilities: JsonObject,
    private readonly memory: InventoryMemory,
    private readonly timeouts: Timeouts,
    private autoStart: boolean,
    /** Nobody awaits the end of a timed reading. */
    private readonly onFailure: (reason: Error) => void,
  ) {}

  /** On connecting. With nothing asked and no `autoStart`, the reader is left to its own triggers. */
  restore(): Promise<void> {
    return this.changes.run(async () => {
      if (this.memory.reading?.autoStart !== this.autoStart) delete this.memory.reading;
      const { reading } = this.memory;
      if (!reading && !this.autoStart) return;
      const { isOn = true, isPreset = false, untilMs = Number.POSITIVE_INFINITY } = reading ?? {};
      this.watchDeadline();
      await this.bringTo(isOn && untilMs > Date.now(), isPreset);
    });
  }

  setAutoStart(autoStart: boolean): Promise<void> {
    return this.changes.run(async () => {
      if (autoStart === this.autoStart) return;
      await this.bringTo(autoStart, !autoStart && (this.memory.reading?.isPreset ?? false));
      this.autoStart = autoStart;
      delete this.memory.reading;
      this.watchDeadline();
    });
  }

  /** Gives the antennas in use. `onStart` is called between the old reading and the new. */
  start(
    { isPreset, antennas = [], durationMs, barcode }: Start,
    onStart: () => void,
    signal: AbortSignal,
  ): Promise<number[]> {
    return this.changes.run(async () => {
      const settings = await fetchSettings(this.api, signal);
      const ports = listOf(settings.antennaPorts).map(Number);
      const lacking = antennas.find((antenna) => !ports.includes(antenna));
      if (lacking) throw new Error(`The reader has no antenna ${lacking}. It has ${ports.join(', ')}.`);

      await this.bringTo(false, this.memory.reading?.isPreset ?? false, signal);
      const named =
        antennas.length > 0 ? ports.map((port) => Number(antennas.includes(port))).join() : undefined;
      const states = listOf(await this.useAntennas(String(settings.antennaStates ?? ''), named, signal));
      onStart();
      await this.api.json(isPreset ? 'starting the preset' : 'starting', {
        query: barcode ? { barcode } : undefined,
        signal,
      });
      try {
        await this.awaitStatus('STARTED', signal);
      } finally {
        // A start that was not confirmed is still queued, and must end on time too.
        this.remember({ isOn: true, isPreset, ...(durationMs && { untilMs: Date.now() + durationMs }) });
      }
      return ports.filter((_, index) => states[index] === '1');
    }, signal);
  }

  stop(isPreset: boolean, signal: AbortSignal): Promise<void> {
    return this.changes.run(async () => {
      const { isOn, isPreset: wasPreset } = this.memory.reading ?? {};
      const reading = { isOn: false, isPreset: isPreset || Boolean(isOn && wasPreset) };
      this.remember(reading);
      // Sent even to a reader that has stopped, since a start may be queued, or a trigger armed.
      await this.command(false, reading.isPreset, signal);
    }, signal);
  }

  changeSettings(wanted: JsonObject, signal: AbortSignal): Promise<JsonObject> {
    return this.changes.run(async () => {
      const changes = await changeSettings(this.api, this.capabilities, wanted, signal);
      if ('antennaStates' in wanted) delete this.memory.antennas;
      return changes;
    }, signal);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.deadline);
  }

  /** The reader's own choice is put back at the next start that names none, unless it was changed meanwhile. */
  private async useAntennas(
    current: string,
    named: string | undefined,
    signal: AbortSignal,
  ): Promise<string> {
    const { antennas } = this.memory;
    const own = antennas?.named === current ? antennas.own : current;
    const antennaStates = named ?? own;
    if (antennaStates !== current)
      await changeSettings(this.api, this.capabilities, { antennaStates }, signal);
    if (named) this.memory.antennas = { own, named };
    else delete this.memory.antennas;
    return antennaStates;
  }

  private remember(reading: Reading): void {
    this.memory.reading = { ...reading, autoStart: this.autoStart };
    this.watchDeadline();
  }

  private watchDeadline(): void {
    clearTimeout(this.deadline);
    const { reading } = this.memory;
    if (this.isClosed || !reading?.untilMs || reading.untilMs <= Date.now()) return;
    const stop = async (): Promise<void> => {
      if (this.memory.reading === reading) await this.command(false, reading.isPreset);
    };
    this.deadline = setTimeout(() => {
      this.changes
        .run(stop)
        .catch((error: unknown) =>
          this.onFailure(new Error(`The reading could not be ended on time. ${messageOf(error)}`)),
        );
    }, reading.untilMs - Date.now());
  }

  private async bringTo(isOn: boolean, isPreset: boolean, signal?: AbortSignal): Promise<void> {
    const isReading = (await fetchStatus(this.api, signal)) === 'STARTED';
    if (isReading !== isOn) await this.command(isOn, isPreset, signal);
  }

  private async command(isOn: boolean, isPreset: boolean, signal?: AbortSignal): Promise<void> {
    const verb = isOn ? 'starting' : 'stopping';
    await this.api.json(isPreset ? `${verb} the preset` : verb, { signal });
    await this.awaitStatus(isOn ? 'STARTED' : 'STOPPED', signal);
  }

  private async awaitStatus(wanted: string, signal?: AbortSignal): Promise<void> {
    const { confirmMs, pollMs } = this.timeouts;
    const giveUpAt = Date.now() + confirmMs;
    for (;;) {
      const status = await fetchStatus(this.api, signal);
      if (status === wanted) return;
      if (Date.now() > giveUpAt)
        throw new Error(
          `The reader took the command, but its status is still ${status} after ${seconds(confirmMs)}. Its licence, triggers or log may tell why.`,
        );
      await pause(pollMs);
    }
  }
}
