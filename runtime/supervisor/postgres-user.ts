import { spawnSync } from 'node:child_process';
import { chmodSync, statSync } from 'node:fs';
import { Refusal } from '@/model/errors';
import type { Command } from './part';

export interface PostgresUser extends Pick<Command, 'user'> {
  /** Goes before each PostgreSQL program. */
  prefix: string[];
}

const UNSHARE = ['unshare', '--user', '--map-user=1000', '--map-group=1000'];
const NOBODY = { uid: 65_534, gid: 65_534 };

function succeeds([command = '', ...args]: string[], user?: Command['user']): boolean {
  return spawnSync(command, args, { ...user, cwd: '/', stdio: 'ignore' }).status === 0;
}

/**
 * PostgreSQL refuses to run as root. In a user namespace it sees another id and keeps root's files, even
 * below a private folder. Where namespaces are forbidden, as in most containers, it runs as nobody.
 */
export function choosePostgresUser(binary: string, dataFolder: string): PostgresUser {
  if (process.getuid?.() !== 0) return { prefix: [] };
  if (succeeds([...UNSHARE, 'sh', '-c', 'test -x "$0" -a -w "$1"', binary, dataFolder]))
    return { prefix: UNSHARE };

  chmodSync(dataFolder, statSync(dataFolder).mode | 0o011);
  if (succeeds(['test', '-x', binary, '-a', '-x', dataFolder], NOBODY)) return { prefix: [], user: NOBODY };
  throw new Refusal(
    'FORBIDDEN',
    'PostgreSQL cannot run as root, and no other user can reach this folder; start Millrace as a plain user, or set DATABASE_URL.',
  );
}

/** The data may have been made the other way, or copied here by root. */
export function handOver(path: string, { user }: PostgresUser): void {
  const { uid, gid } = user ?? { uid: 0, gid: 0 };
  if (process.getuid?.() === 0 && statSync(path).uid !== uid)
    succeeds(['chown', '-R', `${uid}:${gid}`, path]);
  chmodSync(path, 0o700);
}
