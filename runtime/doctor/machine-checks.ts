import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@/model/errors';
import { readLogLevel } from '../log';
import { folderHolding } from '../machine/paths.mjs';
import { readBroker } from '../settings/broker';
import { readLoadLimits } from '../settings/limits';
import { listMasterKeys } from '../settings/master-keys';
import { METRICS_TOKEN_FILE, readMetricsSettings } from '../settings/metrics';
import {
  type Environment,
  readDatabaseUrl,
  readOutboundPolicy,
  readPublicUrl,
  readSecret,
  readTemporal,
} from '../settings/settings';
import { readMailer, readTrustedProxies } from '../settings/web';
import { readBrokerListening } from '../supervisor/rabbitmq';
import { openFileStore } from '../wiring/file-store';
import { type Finding, failed, ok, warning } from './finding';

const GIGABYTE = 2 ** 30;
const PRIVATE_FILES = ['secrets.json', 'master-keys.json', METRICS_TOKEN_FILE];

/** All that are wrong, where a start would name only the first. */
export function checkSettings(env: Environment): Finding {
  const readers = [
    ...[readOutboundPolicy, readPublicUrl, readBroker, readBrokerListening, readMailer, readTrustedProxies],
    ...[readLoadLimits, readMetricsSettings, openFileStore],
    () => readLogLevel(env.MILLRACE_LOG_LEVEL),
    () => listMasterKeys({ ...env, MILLRACE_MASTER_KEY_FILE: undefined }),
    () => env.DATABASE_URL && readDatabaseUrl(env),
    () => env.TEMPORAL_ADDRESS && readTemporal(env),
    () => env.MILLRACE_SECRET && readSecret(env),
  ];
  const faults = new Set<string>();
  for (const read of readers) {
    try {
      read(env);
    } catch (error) {
      faults.add(messageOf(error));
    }
  }
  return faults.size > 0 ? failed([...faults].join(' ')) : ok('Every setting that is given can be used.');
}

/** Of the folder, or of the one in which `start` would make it. */
export function checkDataFolder(folder: string): Finding {
  const nearest = folderHolding(folder, '.') ?? folder;
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    return failed(
      `This user cannot write to ${nearest}; run Millrace as its owner, or pick another folder with --data.`,
    );
  }
  const { bavail, bsize } = statfsSync(nearest);
  const free = bavail * bsize;
  const room = `The disk of ${folder} has ${(free / GIGABYTE).toFixed(1)} GB free`;
  if (free < GIGABYTE / 10) return failed(`${room}; make room, as PostgreSQL stops when it is full.`);
  const open = PRIVATE_FILES.map((name) => join(folder, name)).filter(
    (path) => existsSync(path) && statSync(path).mode & 0o077,
  );
  if (open.length > 0) return warning(`Other users may read its keys; run "chmod 600 ${open.join(' ')}".`);
  return free < 2 * GIGABYTE ? warning(`${room}; make room soon.`) : ok(`${room}.`);
}
