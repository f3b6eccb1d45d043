import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { runBuiltInBridge } from '@/runtime/roles/built-in-bridge';
import { openPlatform } from '@/runtime/wiring/wiring';

const BIN = join(import.meta.dirname, '../cli/millrace.mjs');

/** A built-in bridge in this process, which shares only the database and the broker with the rest. */
export function startBuiltInBridge(env) {
  const platform = openPlatform(env);
  const stopping = new AbortController();
  const running = runBuiltInBridge(platform, crypto.randomUUID(), stopping.signal).then(() =>
    platform[Symbol.asyncDispose](),
  );
  const stop = () => {
    stopping.abort();
    return running;
  };
  return { platform, stop, [Symbol.asyncDispose]: stop };
}

/** A real `millrace bridge` that has a site's address and nothing else. */
export function startSiteBridge(url: string, data: string, args: string[] = []) {
  const child = spawn(process.execPath, [BIN, 'bridge', '--data', data, ...args], {
    env: { PATH: process.env.PATH, AMQP_URL: url },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'close');
  const bridge = {
    pid: child.pid,
    printed: '',
    /** Gives the exit code. */
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      return (await exited)[0];
    },
    [Symbol.asyncDispose]: () => bridge.stop(),
  };
  child.stderr.on('data', (chunk) => {
    bridge.printed += chunk;
  });
  return bridge;
}
