import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Listening } from '@/lib/address';
import { MESSAGE_BYTES } from '@/model/devices/limits';
import type { Environment } from '../settings/settings';

export const OWNER = 'millrace';
export const VIRTUAL_HOST = 'millrace';

export interface RabbitPlan {
  home: string;
  password: string;
  listening: Listening;
  /** On loopback. `own` is for the roles, wherever devices are let in. */
  ports: { own: number; management: number; distribution: number; epmd: number };
}

const ERLANG_ARGUMENTS = [
  '-noinput',
  // An interrupt ends it, where it would otherwise wait at a prompt.
  '+Bd',
  // Unbound, since it shares the processors with everything else.
  '+stbt u',
];

function configuration({ password, listening, ports }: RabbitPlan): string {
  const settings = {
    'listeners.tcp.1': `${listening.host}:${listening.port}`,
    'listeners.tcp.2': `127.0.0.1:${ports.own}`,
    'management.tcp.ip': '127.0.0.1',
    'management.tcp.port': ports.management,
    'distribution.listener.interface': '127.0.0.1',
    default_vhost: VIRTUAL_HOST,
    default_user: OWNER,
    default_pass: password,
    [`loopback_users.${OWNER}`]: true,
    max_message_size: 2 * MESSAGE_BYTES,
    heartbeat: 30,
    'log.console.level': 'warning',
  };
  return Object.entries(settings)
    .map(([name, value]) => `${name} = ${value}\n`)
    .join('');
}

/** Writes its settings, and gives the environment that keeps it away from any other RabbitMQ on the machine. */
export function prepareRabbitHome(plan: RabbitPlan): Environment {
  const { home, ports } = plan;
  const write = (name: string, text: string): string => {
    writeFileSync(join(home, name), text, { mode: 0o600 });
    return join(home, name);
  };
  mkdirSync(home, { recursive: true, mode: 0o700 });
  // Erlang would make up a guessable one.
  if (!existsSync(join(home, '.erlang.cookie'))) write('.erlang.cookie', randomBytes(24).toString('hex'));
  return {
    PATH: process.env.PATH,
    HOME: home,
    LANG: 'C.UTF-8',
    ERL_EPMD_PORT: String(ports.epmd),
    // Left to itself, Erlang starts an epmd that listens everywhere and outlives it.
    ERL_FLAGS: '-start_epmd false',
    ERL_CRASH_DUMP_SECONDS: '0',
    RABBITMQ_NODENAME: 'millrace@localhost',
    RABBITMQ_DIST_PORT: String(ports.distribution),
    RABBITMQ_CONFIG_FILE: write('rabbitmq.conf', configuration(plan)),
    RABBITMQ_ENABLED_PLUGINS_FILE: write('enabled_plugins', '[rabbitmq_management].\n'),
    RABBITMQ_CONF_ENV_FILE: join(home, 'none.conf'),
    RABBITMQ_ADVANCED_CONFIG_FILE: join(home, 'advanced.config'),
    RABBITMQ_MNESIA_BASE: join(home, 'data'),
    RABBITMQ_LOG_BASE: join(home, 'log'),
    RABBITMQ_LOGS: '-',
    // This makes its script become the server, so that our signals reach that.
    RABBITMQ_ALLOW_INPUT: 'true',
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: ERLANG_ARGUMENTS.join(' '),
  };
}
