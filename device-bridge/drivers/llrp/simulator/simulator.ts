import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { duplexPair } from 'node:stream';
import type { DeviceDriver } from '@/device-bridge/core/driver';
import { openSession } from '../driver';
import { passagesAt } from './passage';
import { type ReaderOptions, SimulatedReader } from './simulated-reader';

export interface SimulatorOptions extends ReaderOptions {
  host?: string;
  /** A free one by default. */
  port?: number;
}

export type Simulator = SimulatedReader & { port: number; close(): Promise<void> };

export async function startSimulator({
  host = '127.0.0.1',
  port = 0,
  ...options
}: SimulatorOptions = {}): Promise<Simulator> {
  const reader = new SimulatedReader(options);
  const server = createServer({ noDelay: true }, (socket) => reader.serve(socket));
  async function close(): Promise<void> {
    reader.switchOff();
    await new Promise((resolve) => server.close(resolve));
  }
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await close();
    throw error;
  }
  return Object.assign(reader, { port: (server.address() as AddressInfo).port, close });
}

/** Slow enough to follow on a page, and to start a run for each read. */
const DEMONSTRATION: ReaderOptions = { tags: 8, readsPerSecond: 4, moveEveryMs: 2_000, xarray: true };

/** The real driver, talking real LLRP to a simulated reader in this process. It dials nothing. */
export const simulatedReaderDriver: DeviceDriver = {
  async connect(context) {
    // Each device has tags of its own, and meets the same ones when it connects again.
    context.memory.seed ??= randomInt(2 ** 31);
    const reader = new SimulatedReader({ ...DEMONSTRATION, seed: Number(context.memory.seed) });
    const [near, far] = duplexPair();
    near.on('close', () => reader.switchOff());
    reader.serve(far);
    const session = await openSession(near, context);
    const pass = passagesAt(reader);
    return {
      ...session,
      facts: { ...session.facts, make: 'Millrace', model: 'Simulated reader' },
      invoke: (action, parameters, signal) =>
        action === 'simulatepassage' ? pass(parameters, signal) : session.invoke(action, parameters, signal),
    };
  },
};
