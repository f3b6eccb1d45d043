import { createHmac } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { RabbitAdmin } from '@/device-bridge/rabbitmq/admin';
import { type Listening, parseHostAndPort } from '@/lib/address';
import { messageOf, Refusal } from '@/model/errors';
import { say } from '../machine/progress.mjs';
import { writePrivately } from '../private-file';
import { type Environment, readPublicUrl } from '../settings/settings';
import type { DataFolder } from './data-folder';
import { isListening, type PortPicker } from './ports';
import { OWNER, prepareRabbitHome, VIRTUAL_HOST } from './rabbitmq-files';
import type { Supervisor } from './supervisor';

export interface PrivateBroker {
  /** Leads the roles to it, or tells them why there is none. */
  env: Environment;
  ports: number[];
  /** Never rejects. Nothing needs to wait for it, since the roles connect when it is there. */
  started: Promise<void>;
}

// On Debian and Red Hat, the command on the PATH is a wrapper that insists on the system's own instance.
const PACKAGED_SERVER = '/usr/lib/rabbitmq/bin/rabbitmq-server';

function onPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

function findPrograms(): { server: string; epmd: string } | undefined {
  const server = existsSync(PACKAGED_SERVER) ? PACKAGED_SERVER : onPath('rabbitmq-server');
  const erl = onPath('erl');
  const epmd = onPath('epmd') ?? (erl && join(dirname(realpathSync(erl)), 'epmd'));
  return server && epmd ? { server, epmd } : undefined;
}

function unavailable(cause: string): PrivateBroker {
  return {
    env: { AMQP_URL: 'none', MILLRACE_AMQP_UNAVAILABLE: cause },
    ports: [],
    started: Promise.resolve(),
  };
}

export function readBrokerListening({ MILLRACE_AMQP_LISTEN: text }: Environment): Listening {
  if (!text) return { host: '127.0.0.1', port: 0 };
  const listening = parseHostAndPort(text);
  if (listening && isIP(listening.host)) return listening;
  throw new Refusal(
    'BAD_INPUT',
    'MILLRACE_AMQP_LISTEN must be an IP address and a port, such as 0.0.0.0:5672.',
  );
}

/** Devices are set up with the port, so the one that is picked at the first start is kept. */
async function claimListening(
  picker: PortPicker,
  folder: DataFolder,
  { host, port: wanted }: Listening,
): Promise<Listening> {
  const file = join(folder.path, 'broker.json');
  const kept: number = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).port : 0;
  const port = await picker.claim({ host, port: wanted || kept }).catch(() => {
    throw new Error(`It cannot listen on ${host}:${wanted || kept}; free that, or set MILLRACE_AMQP_LISTEN.`);
  });
  if (port !== kept) writePrivately(file, { port });
  return { host, port };
}

function publicUrlOf({ host, port }: Listening, env: Environment): string {
  if (!['0.0.0.0', '::'].includes(host)) return `amqp://${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
  const pages = readPublicUrl(env);
  return `amqp://${pages ? new URL(pages).hostname : hostname()}:${port}`;
}

export async function startRabbit(
  supervisor: Supervisor,
  folder: DataFolder,
  env: Environment,
): Promise<PrivateBroker> {
  const wanted = readBrokerListening(env);
  const programs = findPrograms();
  if (!programs)
    return unavailable('and RabbitMQ is not installed; an operator can install it, or name one in AMQP_URL.');
  const warn = (error: unknown): void => {
    if (!supervisor.stopRequest.aborted) say(`AMQP devices and sites will not work. ${messageOf(error)}`);
  };
  const listening = await claimListening(supervisor.ports, folder, wanted).catch(warn);
  if (!listening)
    return unavailable(
      'and its port was taken at the start; an operator can free it, or set MILLRACE_AMQP_LISTEN.',
    );

  const ports = {
    own: await supervisor.ports.free(),
    management: await supervisor.ports.free(),
    distribution: await supervisor.ports.free(),
    epmd: await supervisor.ports.free(),
  };
  const password = createHmac('sha256', folder.secrets.installation).update('rabbitmq').digest('hex');
  const management = {
    url: `http://127.0.0.1:${ports.management}`,
    username: OWNER,
    password,
    virtualHost: VIRTUAL_HOST,
  };
  const admin = new RabbitAdmin(management);

  await supervisor.start({
    id: 'epmd',
    name: "RabbitMQ's port mapper",
    prepare: () => ({ argv: [programs.epmd, '-address', '127.0.0.1', '-port', String(ports.epmd)], env: {} }),
    isReady: () => isListening(ports.epmd),
  });
  const started = supervisor
    .start({
      id: 'rabbitmq',
      name: 'RabbitMQ',
      launches: 3,
      stopSignal: 'SIGTERM',
      prepare: () => ({
        argv: [programs.server],
        env: prepareRabbitHome({ home: join(folder.path, 'rabbitmq'), password, listening, ports }),
      }),
      isReady: async () =>
        (await isListening(ports.own)) &&
        admin.check().then(
          () => true,
          () => false,
        ),
    })
    .catch(warn);
  return {
    env: {
      AMQP_URL: `amqp://${OWNER}:${password}@127.0.0.1:${ports.own}/${VIRTUAL_HOST}`,
      AMQP_MANAGEMENT_URL: management.url,
      AMQP_PUBLIC_URL: env.AMQP_PUBLIC_URL || publicUrlOf(listening, env),
    },
    ports: [listening.port, ...Object.values(ports)],
    started,
  };
}
