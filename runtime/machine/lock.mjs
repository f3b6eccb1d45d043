import { mkdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { BUILD_FOLDER, ROOT } from './paths.mjs';
import { identify, isAlive } from './process-identity.mjs';
import { say } from './progress.mjs';

/**
 * The live process that holds a lock, if any.
 * @param {string} path
 * @returns {number | undefined}
 */
export function holderOf(path) {
  try {
    const holder = JSON.parse(readlinkSync(path));
    return isAlive(holder) ? holder.pid : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Takes a lock, also from a holder that has died. A symbolic link is made with its content in one step,
 * so nobody can find a lock that does not yet name its holder.
 * @param {string} path
 * @returns {boolean}
 */
export function tryLock(path) {
  for (;;) {
    try {
      symlinkSync(JSON.stringify(identify(process.pid)), path);
      return true;
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error;
      if (holderOf(path) !== undefined) return false;
      rmSync(path, { force: true });
    }
  }
}

/**
 * Does `work` if it is needed, while no other Millrace of this folder installs or builds.
 * @param {() => boolean} isNeeded
 * @param {() => Promise<void>} work
 * @returns {Promise<boolean>} Whether it was needed, whoever then did it.
 */
export async function prepareOnce(isNeeded, work) {
  if (!isNeeded()) return false;
  const path = join(BUILD_FOLDER, 'lock');
  try {
    mkdirSync(BUILD_FOLDER, { recursive: true });
    for (let waits = 0; !tryLock(path); waits += 1) {
      if (waits === 10) say('Waiting for another Millrace to finish building…');
      await setTimeout(200);
    }
  } catch {
    throw new Error(`Millrace must build itself but cannot write to ${ROOT}; run it once as a user who can.`);
  }
  try {
    if (isNeeded()) await work();
    return true;
  } finally {
    rmSync(path, { force: true });
  }
}
