import { checkPort, portsUpTo } from '@/device-bridge/core/rfid/ports';
import { isObject } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { type Api, single } from './api';
import { SMARTREADER_OUTPUTS } from './definition/actions';
import { ifMissing } from './routes';

/** By pin, the state to rest in. */
export type OutputsMemory = { outputs?: Record<string, boolean> };

/** A reader's outputs. Pulses are timed here, since the reader's own are only high, and cannot be prolonged or ended. */
export class Outputs {
  private readonly pulses = new Map<number, NodeJS.Timeout>();
  private readonly resting: Record<string, boolean>;
  /** Requests go over several connections, on which a later one could overtake. */
  private readonly lastWrites = new Map<number, Promise<unknown>>();

  constructor(
    private readonly api: Api,
    memory: OutputsMemory,
    private readonly onFailure: (reason: Error) => void,
  ) {
    memory.outputs ??= {};
    this.resting = memory.outputs;
  }

  /** On connecting. Only those that actions have set, as the reader's own rules may drive the others. */
  async restore(): Promise<void> {
    for (const [pin, state] of Object.entries(this.resting)) await this.write(Number(pin), state);
  }

  /** Which are high. Empty if the release will not say, and without those that are not static. */
  async read(): Promise<Map<number, boolean>> {
    const { ports } = single(await this.api.json('listing its outputs').catch(ifMissing));
    const states = new Map<number, boolean>();
    for (const [pin, port] of Object.entries(isObject(ports) ? ports : {})) {
      const { state } = single(port);
      if (state === 'High' || state === 'Low') states.set(Number(pin), state === 'High');
    }
    return states;
  }

  async set(pin: number, state: boolean, signal?: AbortSignal): Promise<void> {
    this.takeOver(pin);
    await this.write(pin, state, signal);
    if (!this.pulses.has(pin)) this.resting[pin] = state;
  }

  /** Resolves when the pulse has begun. Another on the same pin prolongs it. */
  async pulse(pin: number, state: boolean, durationMs: number, signal: AbortSignal): Promise<void> {
    this.takeOver(pin);
    this.resting[pin] = !state;
    const end = (): void => {
      this.set(pin, !state).catch((error: unknown) =>
        this.onFailure(new Error(`The pulse on output ${pin} could not be ended. ${messageOf(error)}`)),
      );
    };
    const timer = setTimeout(end, durationMs);
    this.pulses.set(pin, timer);
    await this.write(pin, state, signal);
    // Its time counts from now, however long connecting took.
    if (this.pulses.get(pin) === timer) timer.refresh();
  }

  async giveToNetwork(pin: number, signal: AbortSignal): Promise<void> {
    await this.inTurn(pin, () => this.api.json('network control of an output', { values: { pin }, signal }));
    this.forget(pin);
  }

  async reset(signal: AbortSignal): Promise<void> {
    await Promise.all(this.lastWrites.values());
    await this.api.json('resetting its outputs', { signal });
    for (const pin of portsUpTo(SMARTREADER_OUTPUTS)) this.forget(pin);
  }

  async endPulses(): Promise<void> {
    await Promise.allSettled([...this.pulses.keys()].map((pin) => this.set(pin, this.resting[pin] ?? false)));
  }

  private forget(pin: number): void {
    this.takeOver(pin);
    delete this.resting[pin];
  }

  private takeOver(pin: number): void {
    checkPort('output', pin, SMARTREADER_OUTPUTS);
    clearTimeout(this.pulses.get(pin));
    this.pulses.delete(pin);
  }

  private async write(pin: number, state: boolean, signal?: AbortSignal): Promise<void> {
    const values = { pin, level: state ? 'on' : 'off' };
    const body = { state: state ? 'High' : 'Low' };
    await this.inTurn(pin, () => this.api.json('setting an output', { values, body, signal }));
  }

  private inTurn(pin: number, request: () => Promise<unknown>): Promise<unknown> {
    const turn = Promise.resolve(this.lastWrites.get(pin)).then(request);
    this.lastWrites.set(
      pin,
      turn.catch(() => {}),
    );
    return turn;
  }
}
