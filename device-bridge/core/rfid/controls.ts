import { readSettings } from '@/device-bridge/core/definition/settings';
import type { Json, JsonObject } from '@/lib/json';
import { BOX_EVENT, type BoxVerdict } from '@/model/devices/box-verdict';
import { ACTION_TIMEOUT_MS } from '@/model/devices/limits';
import type { ReaderMetrics } from '@/model/devices/reader-metrics';
import type { DeviceSession, DriverContext, ScreenedRead } from '../driver';
import { type ControlSettings, controlSettings } from './definition/controls';
import { GpoModes, type ModeChange } from './gpo-modes';
import { Meter } from './meter';
import { RecentKeys } from './recent-keys';
import { Tunnel } from './tunnel';
import { checkTunnelPins } from './tunnel-pins';

const MAX_REMEMBERED_TAGS = 100_000;
const SWEEP_MS = 60_000;

/** What outlives a connection, but is too large or too fleeting to store. */
export class History {
  readonly meter = new Meter();
  readonly boxedTags = new RecentKeys(MAX_REMEMBERED_TAGS);
  readonly reportedTags = new RecentKeys(MAX_REMEMBERED_TAGS);
}

const inTime = (): AbortSignal => AbortSignal.timeout(ACTION_TIMEOUT_MS);

/** The tunnel, output modes, repeat filter and metrics of one connection to a reader. */
export class Controls {
  readonly tunnel: Tunnel;
  private readonly outputs: GpoModes;
  private readonly sweeper: NodeJS.Timeout;
  private settings: ControlSettings;
  private readsAlways: boolean;
  private isReadingForBox = false;

  constructor(
    private readonly session: DeviceSession,
    private readonly context: DriverContext,
    private readonly history: History,
  ) {
    this.settings = readSettings(controlSettings, context.settings);
    this.readsAlways = context.settings.autoStart !== false;
    checkTunnelPins(this.settings, session.facts);
    this.outputs = new GpoModes(session, context.memory);
    this.tunnel = new Tunnel(
      {
        earlierTags: history.boxedTags,
        boxBegan: (seconds) => this.readForBox(seconds),
        boxEnded: () => this.rest(),
        pulse: (pin, durationMs) => this.outputs.pulseUnasked(pin, durationMs, inTime()),
        announce: (verdict) => this.announce(verdict),
        warn: (message) => context.warn(message),
      },
      this.settings,
    );
    history.meter.counts.connections += 1;
    this.sweeper = setInterval(() => this.forgetExpired(), SWEEP_MS).unref();
  }

  screenRead(read: ScreenedRead): boolean {
    const { meter, reportedTags } = this.history;
    const withinMs = this.settings.repeatFilterSeconds * 1_000;
    meter.note(read);
    this.tunnel.onRead(read.epc);
    if (withinMs === 0) return true;
    const key = `${read.epc} ${read.antenna}`;
    const isRepeat = reportedTags.isRecent(key, withinMs);
    if (isRepeat) meter.counts.filteredReads += read.readCount;
    else reportedTags.note(key);
    return !isRepeat;
  }

  async configure(given: JsonObject): Promise<void> {
    const settings = readSettings(controlSettings, given);
    checkTunnelPins(settings, this.session.facts);
    await this.session.configure(given);
    this.forgetExpired();
    this.settings = settings;
    this.readsAlways = given.autoStart !== false;
    if (this.readsAlways) this.isReadingForBox = false;
    this.tunnel.configure(settings);
  }

  async invoke(action: string, parameters: JsonObject, signal: AbortSignal): Promise<Json> {
    const { tunnel, outputs, history } = this;
    switch (action) {
      case 'startvalidation':
        return tunnel.start(parameters);
      case 'stopvalidation':
        return tunnel.stop();
      case 'clearvalidation':
        this.forgetExpired();
        return { cleared: history.boxedTags.clear() };
      case 'clearfilters':
        this.forgetExpired();
        return { cleared: history.reportedTags.clear() };
      case 'setgpio':
        return outputs.set(parameters, signal);
      case 'pulsegpio':
        return outputs.pulse(parameters, signal);
      case 'setgpomode':
        await outputs.setMode(parameters as ModeChange, signal);
        return { outputs: await outputs.status() };
      case 'resetgpos':
        await outputs.reset(signal);
        return { outputs: await outputs.status() };
      case 'getmetrics':
        return this.metrics();
      default:
        return this.session.invoke(action, parameters, signal);
    }
  }

  close(): Promise<void> {
    clearInterval(this.sweeper);
    this.tunnel.interrupt('The connection to the reader ended while it was inside.');
    return this.session.close();
  }

  private async metrics(): Promise<ReaderMetrics> {
    const outputs = await this.outputs.status();
    return { ...this.history.meter.read(), rememberedTags: this.tunnel.forgetExpired(), outputs };
  }

  private forgetExpired(): void {
    this.tunnel.forgetExpired();
    this.history.meter.forgetExpired();
    this.history.reportedTags.keep(this.settings.repeatFilterSeconds * 1_000);
  }

  private async readForBox(duration: number): Promise<void> {
    if (this.readsAlways) return;
    this.isReadingForBox = true;
    await this.session.invoke('startreading', { duration }, inTime());
  }

  private rest(): void {
    if (!this.isReadingForBox) return;
    this.isReadingForBox = false;
    // If this fails, the reading still ends with the duration that it was given.
    this.session.invoke('stopreading', {}, inTime()).catch(() => {});
  }

  private announce(verdict: BoxVerdict): void {
    this.history.meter.counts[verdict.passed ? 'boxesPassed' : 'boxesFailed'] += 1;
    this.context.emit(BOX_EVENT, verdict);
  }
}
