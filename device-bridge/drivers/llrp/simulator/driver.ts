import { randomInt } from 'node:crypto';
import { duplexPair } from 'node:stream';
import type { DeviceDriver } from '@/device-bridge/core/driver';
import { withReaderControls } from '@/device-bridge/core/rfid/with-controls';
import { openSession } from '../driver';
import { passagesAt } from './passage';
import { type ReaderOptions, SimulatedReader } from './simulated-reader';

/** Slow enough to follow on a page, and to start a run for each read. */
const DEMONSTRATION: ReaderOptions = { tags: 8, readsPerSecond: 4, moveEveryMs: 2_000, xarray: true };

/** The real driver, talking real LLRP to a simulated reader in this process. It dials nothing. */
export const driver: DeviceDriver = withReaderControls({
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
});
