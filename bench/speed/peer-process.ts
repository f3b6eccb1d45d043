import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Another product, on our own Node.js, with a home folder and an environment that hold nothing of the caller's. */
export function peerProcess(name: string) {
  const home = mkdtempSync(join(tmpdir(), `millrace-bench-${name}-`));
  let child = null;
  let exited: Promise<unknown> = Promise.resolve();
  const peer = {
    home,
    start(args: string[], settings = {}): number {
      const env = { PATH: `${dirname(process.execPath)}:/usr/bin:/bin`, HOME: home, NODE_ENV: 'production' };
      child = spawn(process.execPath, args, { cwd: home, env: { ...env, ...settings }, stdio: 'ignore' });
      exited = once(child, 'exit');
      return child.pid;
    },
    async stop() {
      child?.kill('SIGTERM');
      await exited;
    },
    async remove() {
      await peer.stop();
      rmSync(home, { recursive: true, force: true });
    },
  };
  return peer;
}
