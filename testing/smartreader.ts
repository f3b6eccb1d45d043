import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { withReaderControls } from '@/device-bridge/core/rfid/with-controls';
import { createSmartReaderDriver } from '@/device-bridge/drivers/smartreader/driver';
import { Singletons } from '@/lib/singletons';
import { selfSigned } from './certificate';
import { portOf } from './llrp';
import { scratchFolder } from './server-process';

/** `tagged` is 4.0.1.13, `main` the source of June 2025, and `documented` what the manual describes. */
export const RELEASES = ['tagged', 'main', 'documented'];

const { certificate, key } = selfSigned(scratchFolder('smartreader'));
export const FINGERPRINT = new X509Certificate(certificate).fingerprint256;

const SETTINGS = {
  readerName: 'dock-3',
  licenseKey: 'hush-licence',
  antennaPorts: '1,2,3,4',
  antennaStates: '1,1,0,0',
  transmitPower: '1500,1500,1500,1500',
  includeTid: '0',
  enableTagEventStream: '1',
  mqttEnabled: '1',
  mqttPassword: 'hush-broker',
  mqttTagEventsTopic: 'smartreader/{{deviceId}}/tagEvents',
  mqttTagEventsRetainMessages: 'true',
  httpAuthenticationHeaderValue: 'Basic hush-header',
  httpAuthenticationTokenApiBody: '{"password":"hush-body"}',
  httpPostURL: 'https://erp:hush-url@erp.example/reads?key=hush-query',
  systemImageUpgradeUrl: '',
};

export const tagEvent = (...reads) => ({ readerName: SETTINGS.readerName, tag_reads: reads });

function taskRoutes({ tasks }) {
  const one = '/api/v1/tasks/task/([^/]+)';
  const ofTask = (answer) => (request, id, documentId) =>
    tasks.has(id) ? answer(tasks.get(id), request.json, documentId) : [404];
  return {
    'GET /api/v1/tasks': () => [200, [...tasks.values()]],
    'POST /api/v1/tasks': ({ json }) => {
      const task = { taskId: `task-${tasks.size}`, documents: [], ...json };
      if (tasks.has(task.taskId)) return [400, 'TaskId is taken'];
      tasks.set(task.taskId, task);
      return [201, task];
    },
    [`GET ${one}`]: ofTask((task) => [200, task]),
    [`PUT ${one}`]: ofTask((task, json) => [200, tasks.set(task.taskId, json).get(task.taskId)]),
    [`DELETE ${one}`]: ofTask((task) => tasks.delete(task.taskId) && [204]),
    [`GET ${one}/progress`]: ofTask(() => [200, { percentage: 0 }]),
    [`POST ${one}/documents`]: ofTask((task, json) => task.documents.push(json) && [201, json]),
    [`(?:PUT|DELETE) ${one}/documents/([^/]+)`]: ofTask((task, json, id) => {
      const at = task.documents.findIndex(({ documentId }) => documentId === id);
      if (at < 0) return [404];
      task.documents.splice(at, 1, ...(json ? [json] : []));
      return json ? [200, json] : [204];
    }),
  };
}

function routesOf(reader) {
  const { release, outputs } = reader;
  const commands = release === 'tagged' ? '/api' : '/api/settings';
  const done = (message) => (release === 'tagged' ? [200] : [200, { message }]);
  const keep = (name, value) => Object.assign(reader, { [name]: value }) && [200];
  const setOutput = (pin, isHigh) =>
    reader.writes.push(`${pin} ${isHigh}`) && outputs.set(pin, isHigh) && [200];
  const upload = async ({ body, headers, path }) =>
    keep('upload', { path, form: await new Response(body, { headers }).formData() });
  const common = {
    'GET /api/settings': () => [200, [reader.settings]],
    'POST /api/settings': ({ json }) => keep('settings', json),
    'GET /api/getserial': () => [200, [{ serialNumber: '37012345678' }]],
    'GET /api/getcapabilities': () => [200, [{ modelName: 'R700', txTable: [1000, 1500, 2000, 3000] }]],
    'GET /api/getrfidstatus': () => [200, [{ ReaderOperationalStatus: 'enabled' }]],
    // A command is only queued: it shows at the second look after it.
    'GET /api/getstatus': () => {
      const { status } = reader;
      if (!reader.isStuck) reader.status = reader.queue.shift() ?? status;
      return status ? [200, [{ status }]] : [404];
    },
    [`GET ${commands}/(start|stop)-(?:inventory|preset)`]: (_, verb) => {
      reader.queue.push(verb === 'start' ? 'STARTED' : 'STOPPED');
      return done('Command queued.');
    },
    [`GET ${commands}/upgrade-firmware`]: () => done('Upgrade firmware command queued.'),
    'GET /api/filter/clean': () => done('Software filter history cleaned.'),
    'GET /api/reload': () => reader.restart(),
    'POST /mode': ({ json }) => (json.command_id ? keep('mode', json) : [400, { detail: 'No command_id' }]),
    'POST /upload/mqtt/(?:ca|certificate)': upload,
  };
  if (release === 'tagged')
    return {
      ...common,
      'GET /api/gpo/(\\d)/status/(\\w+)': (_, pin, level) => setOutput(pin, level === 'on'),
    };
  const ports = () => [...outputs].map(([pin, isHigh]) => [pin, { state: isHigh ? 'High' : 'Low' }]);
  const main = {
    ...common,
    'POST /api/gpo/([1-3])/state': ({ json }, pin) => setOutput(pin, json.state === 'High'),
    'POST /api/gpo/([1-3])/network-control': (_, pin) => outputs.delete(pin) && [200],
    'POST /api/gpo/reset': () => ['1', '2', '3'].map((pin) => setOutput(pin, false))[0],
    'GET /api/gpo/status': () => [200, { ports: Object.fromEntries(ports()) }],
    'GET /api/logging/level': () => [200, { currentLevel: reader.level }],
    'POST /api/logging/level': ({ json }) => keep('level', json.level),
    'GET /metrics': () => [200, '# TYPE cpu gauge\ncpu 12.5\nstate up'],
  };
  if (release === 'main') return main;
  return {
    ...main,
    ...taskRoutes(reader),
    'DELETE /api/validation/clear': () => done('Validation cache cleared.'),
    'GET /api/operation-type': () => (reader.operation ? [200, reader.operation] : [404]),
    'POST /api/operation-type': ({ json }) => keep('operation', json) && [200, json],
    'POST /upload/http/certificate': upload,
  };
}

/** A stateful SmartReader on loopback, until the test ends. `overrides` are routes that go before its own. */
export async function fakeSmartReader(release = 'main', settings = {}) {
  const reader = {
    release,
    password: 'admin',
    settings: { ...SETTINGS, ...settings },
    status: undefined,
    level: 'Information',
    queue: [],
    outputs: new Map(),
    writes: [],
    tasks: new Map(),
    requests: [],
    overrides: {},
    streams: new Set(),
    restart: () => server.closeAllConnections(),
    /** As ASP.NET does, it sends no headers before the first event. */
    async stream(event) {
      while (reader.streams.size === 0) await once(server, 'streaming');
      for (const response of reader.streams) {
        const text = JSON.stringify([event]);
        if (release === 'documented') response.write(`data: ${text}\n\n`);
        else response.write(`${response.headersSent ? ',' : '['}${text}`);
      }
    },
  };

  async function answer(request, response) {
    const { method, headers, url } = request;
    const [path] = url.split('?');
    const body = await buffer(request);
    reader.requests.push(`${method} ${url}`);
    if (headers.authorization !== `Basic ${btoa(`admin:${reader.password}`)}`) return [401];
    const json = headers['content-type'] === 'application/json' ? JSON.parse(body) : undefined;
    for (const [route, serve] of [reader.overrides, routesOf(reader)].flatMap(Object.entries)) {
      const values = new RegExp(`^${route}$`).exec(`${method} ${path}`)?.slice(1);
      if (values) return serve({ json, body, headers, path }, ...values.map(decodeURIComponent));
    }
    if (path !== '/api/stream/tags') return [404];
    reader.streams.add(response.setHeader('content-type', 'text/event-stream'));
    response.on('close', () => reader.streams.delete(response));
    server.emit('streaming');
  }

  const server = createServer({ cert: certificate, key }, async (request, response) => {
    const [status, body] = (await answer(request, response)) ?? [];
    if (status) response.writeHead(status).end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
  return Object.assign(reader, { port: await portOf(undefined, server) });
}

/** No limit is met by accident, however slow the machine. A test of a limit shortens that one. */
const ENDLESS = { answerMs: 60_000, confirmMs: 60_000, pollMs: 1, silenceMs: 600_000 };

/** Connects the driver, as the bridge has it, until the test ends, and keeps what it tells. */
export async function connectSmartReader({ port }, given = {}, { memory = {}, timeouts = {} } = {}) {
  const settings = { tlsFingerprint: FINGERPRINT, keepaliveSeconds: 60, ...given };
  const told = { tagread: [], tagreads: [], warnings: [], dialled: [], others: [] };
  const { signal } = new AbortController();
  async function dial(endpoint) {
    told.dialled.push(endpoint.host);
    const socket = connect(endpoint.port, '127.0.0.1');
    await once(socket, 'connect');
    return socket;
  }
  const session = await withReaderControls(createSmartReaderDriver({ ...ENDLESS, ...timeouts })).connect({
    address: { host: 'reader.test', port },
    dialer: { dial },
    ...{ settings, signal, memory },
    singletons: new Singletons(),
    emit: (event, payload) => (told[event] ?? told.others).push(payload),
    warn: (message) => told.warnings.push(message),
  });
  onTestFinished(() => session.close());
  return {
    ...told,
    session,
    memory,
    invoke: (action, parameters = {}) => session.invoke(action, parameters, signal),
    configure: (changes) => session.configure({ ...settings, ...changes }),
  };
}

export async function smartPair(release = 'main', settings = {}, more = {}) {
  const reader = await fakeSmartReader(release);
  return { reader, ...(await connectSmartReader(reader, settings, more)) };
}
