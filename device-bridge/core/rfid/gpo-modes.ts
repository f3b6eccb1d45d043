import type { Json, JsonObject } from '@/lib/json';
import type { GpoMode, OutputStatus } from '@/model/devices/reader-metrics';
import type { DeviceSession } from '../driver';
import { checkPort, portsUpTo } from './ports';

const USUAL_PULSE_MS = 1_000;

export type ModeChange = { pin: number; mode: GpoMode; pulseMs?: number };

/** By pin. An output that is not there is static. */
type ModeMemory = { gpoModes?: Record<string, { mode: GpoMode; pulseMs: number | null }> };

/** Gives modes to the outputs of a reader that has `setgpio` and `pulsegpio`. */
export class GpoModes {
  private readonly count: number;

  constructor(
    private readonly session: DeviceSession,
    private readonly memory: ModeMemory,
  ) {
    this.count = Number(session.facts.outputs ?? 0);
  }

  async status(): Promise<OutputStatus[]> {
    const states = await this.session.readOutputs?.();
    return portsUpTo(this.count).map((pin) => ({
      pin,
      ...this.modeOf(pin),
      state: states?.get(pin) ?? null,
    }));
  }

  async setMode({ pin, mode, pulseMs }: ModeChange, signal: AbortSignal): Promise<void> {
    checkPort('output', pin, this.count);
    if (pulseMs !== undefined && mode !== 'pulse')
      throw new Error(`An output in ${mode} mode has no pulse length.`);
    if (mode === 'pulse') await this.session.invoke('setgpio', { pin, state: false }, signal);
    this.memory.gpoModes = {
      ...this.memory.gpoModes,
      [pin]: { mode, pulseMs: mode === 'pulse' ? (pulseMs ?? USUAL_PULSE_MS) : null },
    };
  }

  async reset(signal: AbortSignal): Promise<void> {
    delete this.memory.gpoModes;
    for (const pin of portsUpTo(this.count))
      await this.session.invoke('setgpio', { pin, state: false }, signal);
  }

  async set(parameters: JsonObject, signal: AbortSignal): Promise<Json> {
    const pin = Number(parameters.pin);
    const { pulseMs } = this.modeOf(pin);
    if (pulseMs === null || !parameters.state) return this.session.invoke('setgpio', parameters, signal);
    await this.session.invoke('pulsegpio', { pin, durationMs: pulseMs }, signal);
    return { pin, state: true };
  }

  pulse(parameters: JsonObject, signal: AbortSignal): Promise<Json> {
    const { pulseMs } = this.modeOf(Number(parameters.pin));
    if (pulseMs !== null && parameters.state === false)
      throw new Error(
        `Output ${parameters.pin} is in pulse mode, so it rests low and can only be pulsed high.`,
      );
    return this.session.invoke(
      'pulsegpio',
      { ...(pulseMs && { durationMs: pulseMs }), ...parameters },
      signal,
    );
  }

  /** For what the bridge does of its own accord, with nobody asking. */
  async pulseUnasked(pin: number, durationMs: number, signal: AbortSignal): Promise<void> {
    if (this.modeOf(pin).mode === 'network')
      throw new Error(`Output ${pin} is in network mode, so only actions drive it.`);
    await this.session.invoke('pulsegpio', { pin, durationMs }, signal);
  }

  private modeOf(pin: number): Pick<OutputStatus, 'mode' | 'pulseMs'> {
    return this.memory.gpoModes?.[pin] ?? { mode: 'static', pulseMs: null };
  }
}
