import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './paths.mjs';

const REASSURE_SECONDS = 15;

/**
 * All that is not a command's result goes to standard error.
 * @param {string} line
 * @returns {void}
 */
export function say(line) {
  process.stderr.write(`${line}\n`);
}

/**
 * @template Result
 * @param {string} activity
 * @param {() => Promise<Result>} work
 * @returns {Promise<Result>}
 */
export async function showProgress(activity, work) {
  let seconds = 0;
  say(`${activity}…`);
  const reassure = setInterval(() => {
    seconds += REASSURE_SECONDS;
    say(`  still at it (${seconds} s)`);
  }, REASSURE_SECONDS * 1000);
  try {
    return await work();
  } finally {
    clearInterval(reassure);
  }
}

/**
 * Runs a program in the project's folder, and shows what it printed only if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {string} failure The sentence to end with if it does.
 * @returns {Promise<void>}
 */
export async function runQuietly(command, args, failure) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' };
  const child = spawn(command, args, { cwd: ROOT, env, stdio: ['ignore', 'pipe', 'pipe'] });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      printed += chunk;
    });
  }
  const [code] = await once(child, 'close').catch((error) => [error]);
  if (code === 0) return;
  say(printed.trim() || String(code));
  throw new Error(failure);
}
