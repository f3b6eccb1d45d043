import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { createLlrpDriver } from '@/device-bridge/drivers/llrp/driver';
import { startSimulator } from '@/device-bridge/drivers/llrp/simulator/simulator';
import { DEFAULT_TIMEOUTS } from '@/device-bridge/drivers/llrp/timeouts';
import { Singletons } from '@/lib/singletons';

/** No limit is met by accident, however slow the machine. A test of a limit shortens that one. */
export const ENDLESS = {
  ...DEFAULT_TIMEOUTS,
  answerMs: 60_000,
  passingTagMs: 100,
  soughtTagMs: 60_000,
  closeMs: 60_000,
};

const loopback = {
  async dial({ port }) {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    return socket;
  },
};

/** Connects the driver to a port of this machine, until the test ends, and keeps what it tells. */
export async function connectReader(
  port,
  given = {},
  {
    memory = {},
    singletons = new Singletons(),
    timeouts = {},
    host = '127.0.0.1',
    driver = createLlrpDriver({ ...ENDLESS, ...timeouts }),
  } = {},
) {
  const settings = { keepaliveSeconds: 60, ...given };
  const events = { tagread: [], tagreads: [], taglocation: [], boxvalidated: [], gpiochange: [] };
  const warnings = [];
  const { signal } = new AbortController();
  const session = await driver.connect({
    address: { host, port },
    settings,
    dialer: loopback,
    signal,
    memory,
    singletons,
    emit: (event, payload) => events[event].push(payload),
    warn: (message) => warnings.push(message),
  });
  onTestFinished(() => session.close());
  return {
    session,
    events,
    reads: events.tagread,
    warnings,
    memory,
    singletons,
    invoke: (action, parameters = {}) => session.invoke(action, parameters, signal),
    configure: (changes) => session.configure({ ...settings, ...changes }),
    /** Resolves once all that the reader sent before has been taken in. */
    caughtUp: () => session.invoke('setgpio', { pin: 4, state: false }, signal),
  };
}

/** A simulator with no tags, unless it is given some, until the test ends. */
export async function simulator(options = {}) {
  const started = await startSimulator({ tags: [], readsPerSecond: 500, ...options });
  onTestFinished(() => started.close());
  const requests = [];
  started.on('request', (request) => requests.push(structuredClone(request)));
  return Object.assign(started, { requests });
}

export async function simulatedPair(options = {}, settings = {}, more = {}) {
  const reader = await simulator(options);
  return { reader, ...(await connectReader(reader.port, settings, more)) };
}

/** The port of a server on loopback that does as `serve` says, until the test ends. */
export async function portOf(serve, server = createServer(serve)) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return server.address().port;
}
