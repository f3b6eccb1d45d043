import { expect, test } from 'vitest';
import { Unanswered } from '@/model/devices/messages';
import { selfSigned } from '@/testing/certificate';
import { scratchFolder } from '@/testing/server-process';
import { RELEASES, smartPair } from '@/testing/smartreader';

const { certificate } = selfSigned(scratchFolder('upload'));
const IDLE = { autoStart: false };
const commandsOf = ({ requests }) => requests.splice(0).filter((request) => /start-|stop-/.test(request));

test.for(RELEASES)(
  'it reads for a time on named antennas, and then on its own again (%s)',
  async (release) => {
    const { reader, invoke } = await smartPair(release, IDLE);
    await expect(invoke('startreading', { antennas: [5] })).rejects.toThrow('no antenna 5');
    expect(await invoke('startreading', { antennas: [3], duration: 0.02 })).toMatchObject({
      activeAntennas: [3],
    });
    expect(reader.settings.antennaStates).toBe('0,0,1,0');
    await expect.poll(() => reader.status).toBe('STOPPED');
    expect(await invoke('startpreset', { barcode: 'a&b' })).toMatchObject({ activeAntennas: [1, 2] });
    expect(await invoke('getstatus')).toMatchObject({
      reading: true,
      radio: { ReaderOperationalStatus: 'enabled' },
    });
    expect(commandsOf(reader).at(-1)).toMatch(/start-preset\?barcode=a%26b$/);
    await invoke('stoppreset');
    expect(reader.status).toBe('STOPPED');
  },
);

test('the route that worked is remembered, until an upgrade moves it', async () => {
  const { reader, invoke } = await smartPair('tagged', IDLE);
  const [newer, older] = ['GET /api/settings/stop-inventory', 'GET /api/stop-inventory'];
  const stopping = () => invoke('stopreading').then(() => commandsOf(reader));
  expect(await stopping()).toEqual([newer, older]);
  expect(await stopping()).toEqual([older]);
  reader.release = 'main';
  expect(await stopping()).toEqual([older, newer]);
});

test('a command whose answer is lost is not sent again, by this route or another', async () => {
  const { reader, invoke } = await smartPair('main', IDLE);
  commandsOf(reader);
  reader.overrides['GET .*stop-inventory'] = () => void reader.restart();
  await expect(invoke('stopreading')).rejects.toThrow(Unanswered);
  expect(commandsOf(reader)).toHaveLength(1);
});

test('a start that is only queued, or fails behind a 200, is an error', async () => {
  const { reader, invoke } = await smartPair('main', IDLE, { timeouts: { confirmMs: 10 } });
  Object.assign(reader, { status: 'STOPPED', isStuck: true });
  await expect(invoke('startreading')).rejects.toThrow('still STOPPED after 0.01 s');
  reader.overrides['GET .*start-inventory'] = () => [200, { message: 'Error queueing START_INVENTORY.' }];
  await expect(invoke('startreading')).rejects.toThrow(
    'The reader answered: Error queueing START_INVENTORY.',
  );
});

test("changes to the reader's settings keep the rest, and no result holds a secret", async () => {
  const { reader, invoke } = await smartPair('main', IDLE);
  const before = reader.settings;
  const change = (settings) => invoke('setreadersettings', { settings });
  const shown = await invoke('getreadersettings');
  const results = await Promise.all([
    change({ ...shown, includeTid: true, mqttTagEventsRetainMessages: false }),
    change({ transmitPower: [2000, 2000, 1000, 1000], mqttPassword: 'hush-new' }),
  ]);
  expect(reader.settings).toEqual({
    ...before,
    ...{ includeTid: '1', mqttTagEventsRetainMessages: 'false' },
    ...{ transmitPower: '2000,2000,1000,1000', mqttPassword: 'hush-new' },
  });
  expect(shown.httpPostURL).toBe('https://********@erp.example/reads?********');
  expect(JSON.stringify([shown, results])).not.toContain('hush');

  await expect(change({ includeTID: 1 })).rejects.toThrow('did you mean "includeTid"?');
  await expect(change({ transmitPower: 2000 })).rejects.toThrow('each of the antennas 1, 2, 3, 4, and has 1');
  await expect(change({ transmitPower: '20,20,20,20' })).rejects.toThrow('no transmit power "20"');
  await expect(change({ httpPostURL: 'https://********@new.example' })).rejects.toThrow('its whole value');
});

test.for(RELEASES)(
  'outputs are set in order, and a pulse ends even if the bridge stops (%s)',
  async (release) => {
    const { reader, invoke, session } = await smartPair(release, IDLE);
    await Promise.all([true, false, true].map((state) => invoke('setgpio', { pin: 1, state })));
    await invoke('pulsegpio', { pin: 2, state: false, durationMs: 1 });
    await expect.poll(() => reader.writes).toEqual(['1 true', '1 false', '1 true', '2 false', '2 true']);
    expect((await invoke('getmetrics')).outputs[0].state).toBe(release === 'tagged' ? null : true);
    await expect(invoke('setgpio', { pin: 4, state: true })).rejects.toThrow('no output 4');
    await invoke('pulsegpio', { pin: 3, durationMs: 600_000 });
    await session.close();
    expect(reader.writes.slice(-2)).toEqual(['3 true', '3 false']);
  },
);

test('what a release lacks is said plainly', async () => {
  const { invoke } = await smartPair('main', IDLE);
  await expect(invoke('clearreadervalidation')).rejects.toThrow(
    'This release of SmartReader has no route for clearing its validation (tried DELETE /api/validation/clear).',
  );
  await expect(invoke('gettask', { taskId: '7' })).rejects.toThrow('no route for tasks');
  await expect(invoke('getoperationtype')).rejects.toThrow('no operation type');
});

test('tasks and their documents are kept on the reader', async () => {
  const { invoke } = await smartPair('documented', IDLE);
  const task = { taskId: 'order 7/1', logicalPointId: 'door' };
  const { taskId } = await invoke('createtask', task);
  await expect(invoke('createtask', task)).rejects.toThrow('status 400: TaskId is taken.');
  for (const documentId of ['a', 'b']) await invoke('addtaskdocument', { taskId, document: { documentId } });
  const document = { documentId: 'b', epcs: ['01'] };
  await invoke('updatetaskdocument', { taskId, documentId: 'b', document });
  await invoke('deletetaskdocument', { taskId, documentId: 'a' });
  await expect(invoke('deletetaskdocument', { taskId, documentId: 'a' })).rejects.toThrow(
    'with a document "a"',
  );
  await invoke('updatetask', { taskId, changes: { state: 'Active' } });
  expect(await invoke('gettask', { taskId })).toEqual({
    ...task,
    state: 'Active',
    documents: [document],
    progress: { percentage: 0 },
  });
  await invoke('deletetask', { taskId });
  expect(await invoke('listtasks')).toEqual({ tasks: [] });
  await expect(invoke('gettask', { taskId })).rejects.toThrow('no task "order 7/1".');
});

test('the rest of its upkeep', async () => {
  const { reader, invoke, memory, session } = await smartPair('documented', IDLE);
  expect(await invoke('getcapabilities')).toMatchObject({ modelName: 'R700' });
  expect(await invoke('getreadermetrics')).toEqual({ cpu: 12.5, state: 'up' });
  expect(await invoke('clearreaderfilter')).toEqual({ message: 'Software filter history cleaned.' });
  expect(await invoke('clearreadervalidation')).toEqual({ message: 'Validation cache cleared.' });
  expect(await invoke('setloglevel', { level: 'DEBUG' })).toEqual({ level: 'DEBUG' });
  await invoke('setoperationtype', { operationType: 'tunnel' });
  expect(await invoke('getoperationtype')).toEqual({ operationType: 'tunnel' });
  const { commandId } = await invoke('setmode', { payload: { antennas: [1] } });
  expect(reader.mode).toEqual({ command: 'mode', command_id: commandId, payload: { antennas: [1] } });

  await invoke('setgpio', { pin: 1, state: true });
  await invoke('setreadergponetwork', { pin: 1 });
  expect(memory.outputs).toEqual({});
  await invoke('resetreadergpos');
  expect((await invoke('getreadergpos')).ports[1]).toEqual({ state: 'Low' });

  await expect(invoke('upgradefirmware')).rejects.toThrow('systemImageUpgradeUrl first');
  reader.settings.systemImageUpgradeUrl = 'https://images.example/r700.upgx';
  expect(await invoke('upgradefirmware')).toEqual({ message: 'Upgrade firmware command queued.' });
  expect(await invoke('reload')).toEqual({});
  await session.lost;
  expect(reader.requests.filter((request) => request.includes('reload'))).toHaveLength(1);
});

test('certificates are checked, and sent as files', async () => {
  const { reader, invoke } = await smartPair('main', IDLE);
  const upload = (kind, content) => invoke('uploadcertificate', { kind, content });
  await upload('mqtt-ca', certificate.replaceAll('\n', ' '));
  expect(await reader.upload.form.get('file').text()).toBe(certificate);
  await upload('mqtt-client', 'MIL/AA==');
  expect([...(await reader.upload.form.get('file').bytes())]).toEqual([0x30, 0x82, 0xff, 0]);
  expect(reader.upload.form.get('password')).toBe('');
  await expect(upload('mqtt-client', certificate)).rejects.toThrow('must be a PFX file');
  await expect(upload('mqtt-ca', 'MIL/AA==')).rejects.toThrow('not in PEM');
});
