import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { apiClient } from './api-client';

const ROOT = join(import.meta.dirname, '..');

export function commandIn(checkout: string) {
  return { node: process.execPath, bin: join(checkout, 'cli/millrace.mjs'), cwd: checkout };
}

const IN_CHECKOUT = commandIn(ROOT);

export const ADMIN = { email: 'admin@example.com', password: 'correct horse battery' };

/** Runs the `millrace` command to its end. */
export function millrace(args: string[], { input = '', env = {}, command = IN_CHECKOUT } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      command.node,
      [command.bin, ...args],
      { cwd: command.cwd, env: { ...process.env, ...env } },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** A real `millrace start` on a data folder of its own. Disposing of it stops it and removes the folder. */
export async function startInstallation(
  env = {},
  command = IN_CHECKOUT,
  data = mkdtempSync(join(tmpdir(), 'millrace-')),
) {
  let child: ChildProcess;
  let exited: Promise<unknown[]>;

  const installation = {
    data,
    url: '',
    setupUrl: '',
    printed: '',
    async start(changes = {}) {
      const args = [
        command.bin,
        'start',
        '--data',
        data,
        '--port',
        installation.url ? new URL(installation.url).port : '0',
      ];
      child = spawn(command.node, args, {
        cwd: command.cwd,
        env: { ...process.env, AMQP_URL: 'none', MILLRACE_ALLOW_HOSTS: '127.0.0.1', ...env, ...changes },
      });
      exited = once(child, 'close');
      installation.printed = '';
      child.stderr.on('data', (chunk) => {
        installation.printed += chunk;
      });
      const failed = exited.then(() =>
        Promise.reject(new Error(`It did not start:\n${installation.printed}`)),
      );
      const [line] = await Promise.race([once(createInterface({ input: child.stdout }), 'line'), failed]);
      Object.assign(installation, JSON.parse(line));
    },
    /** The process id of each part, and of the supervisor. */
    pids() {
      const { parts } = JSON.parse(readFileSync(join(data, 'running.json'), 'utf8'));
      return {
        supervisor: child.pid,
        ...Object.fromEntries(Object.entries(parts).map(([name, { pid }]) => [name, pid])),
      };
    },
    /** SIGKILL for every process. Each part leads a process group, which is killed whole. */
    async killAll() {
      const { supervisor, ...parts } = installation.pids();
      process.kill(supervisor, 'SIGSTOP');
      for (const pid of Object.values(parts)) process.kill(-pid, 'SIGKILL');
      await installation.stop('SIGKILL');
    },
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      return (await exited)[0];
    },
    async createOrganization(email = ADMIN.email) {
      const args = ['org', 'create', '--name', 'Test depot', '--email', email, '--data', data];
      const { stdout, stderr } = await millrace(args, { input: `${ADMIN.password}\n`, command });
      if (!stdout) throw new Error(stderr);
      return apiClient(installation.url, JSON.parse(stdout).apiKey);
    },
    async [Symbol.asyncDispose]() {
      await installation.stop();
      rmSync(data, { recursive: true });
    },
  };
  await installation.start();
  return installation;
}
