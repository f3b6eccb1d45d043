import { readSettings } from '@/device-bridge/core/definition/settings';
import type { DeviceDriver, DeviceSession, DriverContext } from '@/device-bridge/core/driver';
import { withReaderControls } from '@/device-bridge/core/rfid/with-controls';
import { rethrowAfter, tryFor, unlessAborted, untilAborted } from '@/lib/abort';
import type { JsonObject } from '@/lib/json';
import { differingKeys } from '@/lib/json';
import { messageOf } from '@/model/errors';
import type { MqttConnection } from '../mqtt/connect';
import { invoke, type Reader } from './actions';
import { Api, single } from './api';
import { SMARTREADER_OUTPUTS } from './definition/actions';
import { type SmartReaderSettings, smartReaderSettings } from './definition/settings';
import { Inventory } from './inventory';
import { subscribeToTags } from './mqtt-source';
import { Outputs } from './outputs';
import { fetchSettings, listOf } from './reader-settings';
import { ifMissing, NoSuchRoute } from './routes';
import { followStream } from './stream-source';
import { NO_STREAM, TagFeed } from './tag-feed';
import { DEFAULT_TIMEOUTS, type Timeouts } from './timeouts';
import { watch } from './watchdog';

/** A change of any other setting needs a new connection. */
const LIVE_SETTINGS = ['autoStart', 'tagEvents', 'reportIntervalMs'];
const CLOSE_TIMEOUT_MS = 2_000;

function signIn(api: Api, signal: AbortSignal): Promise<JsonObject> {
  return fetchSettings(api, signal).catch((error: unknown) => {
    if (!(error instanceof NoSuchRoute)) throw error;
    throw new Error('What answers at this address has no SmartReader settings. SmartReader listens on 8443.');
  });
}

/** Fails if a connection with these settings would, so that a slip does not cut off a reader that is working. */
async function tryOut(
  context: DriverContext,
  settings: SmartReaderSettings,
  { answerMs }: Timeouts,
): Promise<void> {
  const api = new Api(context, settings, answerMs);
  try {
    const own = await signIn(api, AbortSignal.timeout(answerMs));
    if (settings.tagSource !== 'mqtt') return;
    const trial = { dialer: context.dialer, signal: AbortSignal.timeout(answerMs) };
    await (await subscribeToTags(trial, settings, own, () => {})).close();
  } finally {
    await api.close();
  }
}

async function openSession(api: Api, context: DriverContext, timeouts: Timeouts): Promise<DeviceSession> {
  const { signal, memory } = context;
  const settings = readSettings(smartReaderSettings, context.settings);
  const own = await signIn(api, signal);
  const { serialNumber } = single(await api.json('giving its serial number', { signal }).catch(ifMissing));
  // They come from the radio, which may be at fault while the application still works.
  const capabilities = single(await api.json('giving its capabilities', { signal }).catch(() => null));

  const ending = new AbortController();
  const end = (reason: Error): void => ending.abort(reason);
  const warn = (error: unknown): void => context.warn(messageOf(error));
  const feed = new TagFeed(context, settings, own, timeouts.silenceMs);
  const inventory = new Inventory(api, capabilities, memory, timeouts, settings.autoStart, end);
  const outputs = new Outputs(api, memory, end);
  const reader: Reader = { api, feed, inventory, outputs, end };
  feed.count = Number(memory.tagsRead ?? 0);

  let broker: MqttConnection | undefined;
  let closing: Promise<void> | undefined;
  /** The reading goes on, as the reader may serve others too. */
  async function leave(): Promise<void> {
    end(new Error('The connection to the reader was closed.'));
    inventory.close();
    await tryFor(CLOSE_TIMEOUT_MS, outputs.endPulses());
    await Promise.all([api.close(), broker?.close()]);
    feed.flush();
    memory.tagsRead = feed.count;
  }
  const close = (): Promise<void> => (closing ??= leave());

  try {
    if (settings.tagSource === 'mqtt') {
      broker = await subscribeToTags(context, settings, own, (payload) => feed.take(payload));
      void untilAborted(broker.ended).then(end);
    } else followStream(api, (text) => feed.take(text)).then(() => feed.explain(NO_STREAM), end);
    // A reader that will not start stays online, so that actions can mend the cause.
    const restoring = Promise.all([outputs.restore().catch(warn), inventory.restore().catch(warn)]);
    await unlessAborted(restoring, AbortSignal.any([signal, ending.signal]));
  } catch (error) {
    await close();
    throw error;
  }
  void watch(reader, settings.keepaliveSeconds * 1_000, ending.signal);

  return {
    facts: {
      make: 'Impinj',
      model: capabilities.modelName ?? null,
      readerName: own.readerName ?? null,
      serialNumber: serialNumber ?? null,
      antennas: listOf(own.antennaPorts).length,
      // It tells of no input's changes.
      inputs: 0,
      outputs: SMARTREADER_OUTPUTS,
    },
    lost: untilAborted(ending.signal),
    close,
    readOutputs: () => outputs.read(),
    invoke: (action, parameters, limit) => invoke(reader, action, parameters, limit),
    async configure(given) {
      const next = readSettings(smartReaderSettings, given);
      const needsNewConnection = differingKeys(settings, next).some((key) => !LIVE_SETTINGS.includes(key));
      if (needsNewConnection) await tryOut(context, next, timeouts);
      await inventory.setAutoStart(next.autoStart);
      feed.flush();
      if (needsNewConnection) setImmediate(end, new Error('Connecting again, with the new settings.'));
      else feed.settings = next;
    },
  };
}

export function createSmartReaderDriver(timeouts: Timeouts): DeviceDriver {
  return {
    async connect(context) {
      const api = new Api(context, readSettings(smartReaderSettings, context.settings), timeouts.answerMs);
      return openSession(api, context, timeouts).catch(rethrowAfter(() => api.close()));
    },
  };
}

export const driver: DeviceDriver = withReaderControls(createSmartReaderDriver(DEFAULT_TIMEOUTS));
