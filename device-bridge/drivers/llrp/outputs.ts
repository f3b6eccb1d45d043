import { checkPort } from '@/device-bridge/core/rfid/ports';
import { messageOf } from '@/model/errors';
import type { ReaderSettings } from './definition/settings';
import { OUTPUTS_WITH_A_DEFAULT } from './definition/settings';
import type { Link } from './link';
import type { ReaderMemory } from './memory';
import { unlessRefused } from './status';

/** Empty if the reader will not say. */
export async function readOutputs(link: Link): Promise<Map<number, boolean>> {
  const config = await unlessRefused(link.readConfig('GPOWriteData'));
  return new Map(config?.GPOWriteData?.map(({ GPOPortNumber, GPOData }) => [GPOPortNumber, GPOData]));
}

/** A reader's outputs. Pulses are timed here, as standard LLRP has none. */
export class Outputs {
  private readonly pulses = new Map<number, NodeJS.Timeout>();
  private readonly resting: Record<string, boolean>;

  constructor(
    private readonly link: Link,
    private readonly count: number,
    memory: ReaderMemory,
    private readonly warn: (message: string) => void,
  ) {
    memory.outputs ??= {};
    this.resting = memory.outputs;
  }

  checkDefaults(settings: ReaderSettings): void {
    for (const pin of OUTPUTS_WITH_A_DEFAULT)
      if (settings[`gpo${pin}Default`]) checkPort('output', pin, this.count);
  }

  /** On connecting. A light that a process turned on must not go out because the network blinked. */
  async restore(settings: ReaderSettings): Promise<void> {
    const defaults = Object.fromEntries(
      OUTPUTS_WITH_A_DEFAULT.map((pin) => [pin, settings[`gpo${pin}Default`]]),
    );
    await this.write({ ...defaults, ...this.resting });
  }

  async changeDefaults(before: ReaderSettings, after: ReaderSettings): Promise<void> {
    for (const pin of OUTPUTS_WITH_A_DEFAULT) {
      const key = `gpo${pin}Default` as const;
      if (before[key] !== after[key]) await this.set(pin, after[key]);
    }
  }

  async set(pin: number, state: boolean): Promise<void> {
    this.takeOver(pin);
    await this.write({ [pin]: state });
    this.resting[pin] = state;
  }

  /** Resolves when the pulse has begun. Another on the same pin prolongs it. */
  async pulse(pin: number, state: boolean, durationMs: number): Promise<void> {
    this.takeOver(pin);
    this.resting[pin] = !state;
    const end = (): void => {
      this.set(pin, !state).catch((error: unknown) =>
        this.warn(`The pulse on output ${pin} could not be ended. ${messageOf(error)}`),
      );
    };
    this.pulses.set(pin, setTimeout(end, durationMs));
    await this.write({ [pin]: state });
  }

  async endPulses(): Promise<void> {
    await Promise.all([...this.pulses.keys()].map((pin) => this.set(pin, this.resting[pin] ?? false)));
  }

  stop(): void {
    for (const timer of this.pulses.values()) clearTimeout(timer);
    this.pulses.clear();
  }

  private takeOver(pin: number): void {
    this.link.ended.throwIfAborted();
    checkPort('output', pin, this.count);
    clearTimeout(this.pulses.get(pin));
    this.pulses.delete(pin);
  }

  private async write(states: Record<string, boolean>): Promise<void> {
    const GPOWriteData = Object.entries(states)
      .map(([pin, GPOData]) => ({ GPOPortNumber: Number(pin), GPOData }))
      .filter(({ GPOPortNumber }) => GPOPortNumber <= this.count);
    if (GPOWriteData.length > 0) await this.link.changeConfig({ GPOWriteData });
  }
}
