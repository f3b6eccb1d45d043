import type { Duplex } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { readSettings } from '@/device-bridge/core/definition/settings';
import type { DeviceDriver, DeviceSession, DriverContext } from '@/device-bridge/core/driver';
import { withReaderControls } from '@/device-bridge/core/rfid/with-controls';
import { rethrowAfter, tryFor, unlessAborted } from '@/lib/abort';
import { invoke } from './actions';
import { factsOf } from './capabilities';
import { llrpSettings } from './definition/settings';
import { askForCapabilities } from './handshake';
import { Link } from './link';
import { readOutputs } from './outputs';
import { Reader } from './reader';
import { DEFAULT_TIMEOUTS, type Timeouts } from './timeouts';
import { secure, trustOf } from './tls';

async function setUp(link: Link, context: DriverContext, timeouts: Timeouts): Promise<DeviceSession> {
  const settings = readSettings(llrpSettings, context.settings);
  await link.greeted;
  const capabilities = await askForCapabilities(link);
  const reader = new Reader(link, capabilities, settings, context, timeouts);
  const readerId = await reader.setUp();

  const lost = Promise.withResolvers<Error>();
  const reportLoss = (): void => lost.resolve(link.ended.reason);
  link.ended.throwIfAborted();
  link.ended.addEventListener('abort', reportLoss);

  let closing: Promise<void> | undefined;
  function close(): Promise<void> {
    link.ended.removeEventListener('abort', reportLoss);
    closing ??= tryFor(timeouts.closeMs, reader.leave()).then(() =>
      link.end(new Error('The connection to the reader was closed.')),
    );
    return closing;
  }

  return {
    facts: factsOf(capabilities, readerId),
    lost: lost.promise,
    close,
    invoke: (action, parameters, signal) => invoke(reader, action, parameters, signal),
    readOutputs: () => readOutputs(link),
    async configure(given) {
      const next = readSettings(llrpSettings, given);
      const needsNewConnection = !isDeepStrictEqual(trustOf(next), trustOf(settings));
      await reader.configure(next);
      if (needsNewConnection)
        void close().then(() => lost.resolve(new Error('Connecting again, with the new TLS settings.')));
    },
  };
}

/** Takes over a stream that leads to a reader, and closes it if the reader cannot be set up. */
export async function openSession(
  stream: Duplex,
  context: DriverContext,
  timeouts: Timeouts = DEFAULT_TIMEOUTS,
): Promise<DeviceSession> {
  const link = new Link(stream, timeouts);
  const settingUp = unlessAborted(setUp(link, context, timeouts), context.signal);
  return settingUp.catch(rethrowAfter((error) => link.end(error)));
}

export function createLlrpDriver(timeouts: Timeouts): DeviceDriver {
  return {
    async connect(context) {
      const { address, dialer, signal } = context;
      const trust = trustOf(readSettings(llrpSettings, context.settings));
      const socket = await dialer.dial(address, signal);
      // Requests are small, and a light must not wait for the next one to fill a packet.
      socket.setNoDelay(true);
      const stream = trust ? await secure(socket, address.host, trust, timeouts.answerMs, signal) : socket;
      return openSession(stream, context, timeouts);
    },
  };
}

export const driver: DeviceDriver = withReaderControls(createLlrpDriver(DEFAULT_TIMEOUTS));
