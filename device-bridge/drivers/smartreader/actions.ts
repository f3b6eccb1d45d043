import { randomUUID } from 'node:crypto';
import { DEFAULT_PULSE_MS, type ReaderParameters } from '@/device-bridge/core/rfid/definition/reader';
import type { JsonObject } from '@/lib/json';
import { type Api, BrokenOff, single } from './api';
import { uploadCertificate } from './certificates';
import type { SmartReaderParameters } from './definition/actions';
import { fetchStatus, type Inventory, type Start } from './inventory';
import type { Outputs } from './outputs';
import { fetchSettings, withoutSecrets } from './reader-settings';
import { ifMissing, type Purpose } from './routes';
import type { TagFeed } from './tag-feed';
import { askOfTask } from './tasks';

/** The parts of a connected reader. */
export interface Reader {
  api: Api;
  inventory: Inventory;
  outputs: Outputs;
  feed: TagFeed;
  /** Ends the connection, so that the bridge makes a new one. */
  end(reason: Error): void;
}

type Parameters = ReaderParameters & SmartReaderParameters;

type Action<Given> = (reader: Reader, parameters: Given, signal: AbortSignal) => Promise<JsonObject>;

const GAUGE = /^([a-z_:][\w:]*(?:\{.*\})?) +(\S+)/gim;

/** An action whose parameters are the request's body, and whose result is the reader's answer. */
function plainly(purpose: Purpose): Action<object> {
  return async ({ api }, parameters, signal) => {
    const body = Object.keys(parameters).length > 0 && { body: parameters as JsonObject };
    return single(await api.json(purpose, { ...body, signal }));
  };
}

async function start({ inventory, feed }: Reader, how: Start, signal: AbortSignal): Promise<JsonObject> {
  const countAfresh = (): void => {
    feed.count = 0;
  };
  const activeAntennas = await inventory.start(how, countAfresh, signal);
  return { startedAt: new Date().toISOString(), activeAntennas };
}

async function stop(
  { inventory, feed }: Reader,
  isPreset: boolean,
  signal: AbortSignal,
): Promise<JsonObject> {
  await inventory.stop(isPreset, signal);
  feed.flush();
  return { stoppedAt: new Date().toISOString(), tagsRead: feed.count };
}

async function logLevel(api: Api, signal: AbortSignal): Promise<JsonObject> {
  const { currentLevel, level } = single(await api.json('giving its log level', { signal }));
  return { level: String(currentLevel ?? level).toUpperCase() };
}

const ACTIONS: { [Name in keyof Parameters]: Action<Parameters[Name]> } = {
  startreading: (reader, { duration, antennas }, signal) =>
    start(reader, { isPreset: false, antennas, durationMs: duration && duration * 1_000 }, signal),
  stopreading: (reader, _, signal) => stop(reader, false, signal),
  startpreset: (reader, { barcode }, signal) => start(reader, { isPreset: true, barcode }, signal),
  stoppreset: (reader, _, signal) => stop(reader, true, signal),

  async getstatus({ api }, _, signal) {
    const status = await fetchStatus(api, signal);
    const radio = single(await api.json('giving radio statistics', { signal }).catch(ifMissing));
    const firmware = single(await api.json('naming its firmware', { signal }).catch(ifMissing));
    return { status, reading: status === 'STARTED', radio, firmware };
  },
  getcapabilities: plainly('giving its capabilities'),
  async getreadermetrics({ api }, _, signal) {
    const gauges = [...(await api.text('giving metrics', { signal })).matchAll(GAUGE)];
    if (gauges.length === 0) throw new Error('The reader has no metrics to give just now.');
    const valueIn = (text = ''): number | string => (Number.isFinite(Number(text)) ? Number(text) : text);
    return Object.fromEntries(gauges.map(([, name, value]) => [name, valueIn(value)]));
  },

  getreadersettings: async ({ api }, _, signal) => withoutSecrets(await fetchSettings(api, signal)),
  async setreadersettings({ inventory, feed, end }, { settings }, signal) {
    const changed = await inventory.changeSettings(settings, signal);
    if (Object.keys(changed).some((key) => feed.dependsOn(key)))
      end(new Error("Connecting again, with the reader's new settings."));
    return { changed: withoutSecrets(changed) };
  },

  async setgpio({ outputs }, { pin, state }, signal) {
    await outputs.set(pin, state, signal);
    return { pin, state };
  },
  async pulsegpio({ outputs }, { pin, state = true, durationMs = DEFAULT_PULSE_MS }, signal) {
    await outputs.pulse(pin, state, durationMs, signal);
    return { pin, state, durationMs };
  },
  getreadergpos: plainly('listing its outputs'),
  async setreadergponetwork({ outputs }, { pin }, signal) {
    await outputs.giveToNetwork(pin, signal);
    return { pin };
  },
  async resetreadergpos({ outputs }, _, signal) {
    await outputs.reset(signal);
    return {};
  },

  clearreaderfilter: plainly('clearing its filter'),
  clearreadervalidation: plainly('clearing its validation'),

  listtasks: async ({ api }, _, signal) => ({ tasks: (await api.json('tasks', { signal })) ?? [] }),
  createtask: plainly('creating a task'),
  async gettask({ api }, values, signal) {
    const task = await askOfTask(api, 'giving a task', values, signal);
    const progress = await api.json("giving a task's progress", { values, signal }).catch(ifMissing);
    return { ...task, progress: progress ?? null };
  },
  async updatetask({ api }, { taskId, changes }, signal) {
    const task = await askOfTask(api, 'giving a task', { taskId }, signal);
    return askOfTask(api, 'changing a task', { taskId }, signal, { ...task, ...changes, taskId });
  },
  deletetask: ({ api }, task, signal) => askOfTask(api, 'deleting a task', task, signal),
  addtaskdocument: ({ api }, { document, ...task }, signal) =>
    askOfTask(api, 'adding a document', task, signal, document),
  updatetaskdocument: ({ api }, { document, ...named }, signal) =>
    askOfTask(api, 'changing a document', named, signal, document),
  deletetaskdocument: ({ api }, named, signal) => askOfTask(api, 'deleting a document', named, signal),

  async setmode({ api }, { mode, payload }, signal) {
    if (!mode && !payload) throw new Error('Give a mode, a payload or both.');
    const commandId = randomUUID();
    const body = {
      command: 'mode',
      command_id: commandId,
      ...(mode && { mode }),
      ...(payload && { payload }),
    };
    await api.json('setting its mode', { body, signal });
    return { commandId };
  },
  async getoperationtype({ api }, _, signal) {
    const answer = await api.json('giving its operation type', { signal }).catch(ifMissing);
    if (answer !== undefined) return single(answer);
    throw new Error(
      'The reader has no operation type: none is set, or this release of SmartReader has none.',
    );
  },
  setoperationtype: (reader, parameters, signal) =>
    reader.inventory.changes.run(
      () => plainly('setting its operation type')(reader, parameters, signal),
      signal,
    ),
  getloglevel: ({ api }, _, signal) => logLevel(api, signal),
  async setloglevel({ api }, body, signal) {
    await api.json('setting its log level', { body, signal });
    return logLevel(api, signal);
  },
  async uploadcertificate({ api, inventory }, upload, signal) {
    await inventory.changes.run(() => uploadCertificate(api, upload, signal), signal);
    return { kind: upload.kind };
  },
  async reload({ api, end }, _, signal) {
    await api.json('reloading', { signal }).catch((error: unknown) => {
      // The application exits before it answers.
      if (!(error instanceof BrokenOff)) throw error;
    });
    end(new Error("The reader's application is restarting."));
    return {};
  },
  async upgradefirmware({ api }, _, signal) {
    // Older releases answer the same with no image to install.
    if (!(await fetchSettings(api, signal)).systemImageUpgradeUrl)
      throw new Error("Give the image's address in the reader's own setting systemImageUpgradeUrl first.");
    return single(await api.json('upgrading its firmware', { signal }));
  },
};

export async function invoke(
  reader: Reader,
  name: string,
  parameters: JsonObject,
  signal: AbortSignal,
): Promise<JsonObject> {
  if (!Object.hasOwn(ACTIONS, name)) throw new Error(`A SmartReader has no action "${name}".`);
  return (ACTIONS[name as keyof Parameters] as Action<unknown>)(reader, parameters, signal);
}
