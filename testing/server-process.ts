import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll } from 'vitest';
import { isListening, PortPicker } from '@/runtime/supervisor/ports';

const ports = new PortPicker();
export const freePort = () => ports.free();

const OUTPUT_KEPT = 4_000;
// The top of a test file has no time limit of its own.
const START_TIMEOUT_MS = 180_000;

/** A folder that goes when the test file ends. Others may enter it, as many servers give up being root. */
export function scratchFolder(name) {
  const folder = mkdtempSync(join(tmpdir(), `millrace-${name}-`));
  chmodSync(folder, 0o755);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Runs a server on loopback until the test file ends. Await it at the top of the file. It counts as started once
 * `isReady` says so, or without that once its port takes connections.
 */
export async function serverProcess(command, args, { port, isReady = () => isListening(port), ...options }) {
  let child = null;
  let output = '';
  const isRunning = () => child?.pid !== undefined && child.exitCode === null && child.signalCode === null;

  async function start() {
    child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => {
        output = (output + chunk).slice(-OUTPUT_KEPT);
      });
    await once(child, 'spawn');
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!(await Promise.try(isReady).catch(() => false))) {
      if (Date.now() > deadline) await stop();
      if (!isRunning()) throw new Error(`${command} did not get ready:\n${output}`);
      await pause(100);
    }
  }

  /** The signal goes to its whole process group, so that none of its children keeps a connection open. */
  async function stop(signal = 'SIGKILL') {
    if (!isRunning()) return;
    const ended = once(child, 'exit');
    process.kill(-child.pid, signal);
    await ended;
  }

  afterAll(() => stop());
  await start();
  return { port, start, stop, output: () => output };
}
