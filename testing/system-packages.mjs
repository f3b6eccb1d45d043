import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** @param {string[]} names */
function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function findChromium() {
  return process.env.CHROMIUM_PATH || onPath(['chromium', 'chromium-browser', 'google-chrome']);
}

export const CHROMIUM = { name: 'chromium', isThere: findChromium };

/**
 * @param {string} name
 * @param {string} file Shows that the package is installed.
 */
function server(name, file) {
  return { name, isThere: () => existsSync(file) };
}

export const RABBITMQ = server('rabbitmq-server', '/usr/lib/rabbitmq/bin/rabbitmq-server');

/** The servers that the integration suite starts on loopback. */
export const SERVERS = [
  RABBITMQ,
  server('mariadb-server', '/usr/sbin/mariadbd'),
  server('mosquitto', '/usr/sbin/mosquitto'),
  server('redis-server', '/usr/bin/redis-server'),
  server('openssh-server', '/usr/sbin/sshd'),
  server('dovecot-imapd', '/usr/lib/dovecot/imap'),
];

/**
 * Installs a Debian package if this user can, without asking for a password. Says whether it did.
 * @param {string} name
 */
export function installPackage(name) {
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  /** @param {string[]} args */
  const aptGet = (...args) => {
    const [command = '', ...rest] = [
      ...asRoot,
      'env',
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
      '-qq',
      ...args,
    ];
    return spawnSync(command, rest, { stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;
  };
  if (!onPath(['apt-get'])) return false;
  // One unreachable source fails the update, and need not fail the install.
  aptGet('update');
  return aptGet('install', '-y', '--no-install-recommends', name);
}
