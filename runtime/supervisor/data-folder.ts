import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { codeOf, Refusal } from '@/model/errors';
import { holderOf, tryLock } from '../machine/lock.mjs';
import { identify, type ProcessIdentity } from '../machine/process-identity.mjs';
import { writePrivately } from '../private-file';
import type { Environment } from '../settings/settings';
import { endLeftovers } from './leftovers';

interface Secrets {
  installation: string;
  postgres: string;
}

/** What a running Millrace tells its commands, and its successor if it is killed. */
interface Running {
  databaseUrl?: string;
  /** Where the built-in parts and the files are. */
  settings?: Environment;
  parts: Record<string, ProcessIdentity>;
}

const LOCK = 'lock';
const RUNNING = 'running.json';
const SECRETS = 'secrets.json';

/** It is there for as long as a restore is under way. */
export const RESTORING = 'restoring';

function readRunning(folder: string): Running {
  try {
    return JSON.parse(readFileSync(join(folder, RUNNING), 'utf8'));
  } catch {
    return { parts: {} };
  }
}

export function writeSecrets(folder: string, installation = randomBytes(32).toString('hex')): void {
  writePrivately(join(folder, SECRETS), { installation, postgres: randomBytes(24).toString('hex') });
}

export function secretIn(folder: string): string | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, SECRETS), 'utf8')).installation;
  } catch {
    return undefined;
  }
}

function readSecrets(folder: string): Secrets {
  const path = join(folder, SECRETS);
  const isLost = !existsSync(path) && existsSync(join(folder, 'postgres'));
  if (!existsSync(path) && !isLost) writeSecrets(folder);
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    throw new Refusal(
      'CONFLICT',
      `${path} is missing or cannot be read, and the database needs it; restore it from a backup.`,
    );
  }
}

export function refuseHalfRestored(folder: string): void {
  if (existsSync(join(folder, RESTORING)))
    throw new Refusal('CONFLICT', `A restore into ${folder} has not finished; run "millrace restore" again.`);
}

export function runningIn(folder: string): Running | undefined {
  return holderOf(join(folder, LOCK)) ? readRunning(folder) : undefined;
}

export function databaseOfRunning(given: string): string {
  const folder = resolve(given);
  const url = runningIn(folder)?.databaseUrl;
  if (!url)
    throw new Refusal(
      'UNAVAILABLE',
      `No Millrace is running in ${folder}; start it first, or name its folder with --data.`,
    );
  return url;
}

/** The folder of one installation, used by one `millrace start` at a time. */
export class DataFolder implements Disposable {
  private readonly running: Running = { parts: {} };

  private constructor(readonly path: string) {}

  get secrets(): Secrets {
    return readSecrets(this.path);
  }

  static async claim(given: string): Promise<DataFolder> {
    const path = resolve(given);
    let isOurs: boolean;
    try {
      mkdirSync(join(path, 'logs'), { recursive: true, mode: 0o700 });
      isOurs = tryLock(join(path, LOCK));
    } catch (error) {
      throw new Refusal(
        'FORBIDDEN',
        `The data folder ${path} cannot be written to (${codeOf(error)}); pick another with --data.`,
      );
    }
    if (!isOurs) {
      const holder = `another Millrace (process ${holderOf(join(path, LOCK))})`;
      throw new Refusal(
        'CONFLICT',
        `The data folder ${path} is in use by ${holder}; stop that one, or pick another folder with --data.`,
      );
    }
    await endLeftovers(Object.values(readRunning(path).parts));
    const folder = new DataFolder(path);
    folder.save();
    return folder;
  }

  notePart(name: string, pid: number): void {
    this.running.parts[name] = identify(pid);
    this.save();
  }

  noteDatabase(url: string): void {
    this.running.databaseUrl = url;
    this.save();
  }

  noteSettings(settings: Environment): void {
    this.running.settings = settings;
    this.save();
  }

  [Symbol.dispose](): void {
    for (const name of [RUNNING, LOCK]) rmSync(join(this.path, name), { force: true });
  }

  private save(): void {
    writePrivately(join(this.path, RUNNING), this.running);
  }
}
