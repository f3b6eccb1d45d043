import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { messageOf, Refusal } from '@/model/errors';
import { say } from '../machine/progress.mjs';
import type { Environment } from '../settings/settings';
import { ROLE_STOP_TIMEOUT_MS } from '../stop-timeouts';
import type { DataFolder } from './data-folder';
import { PartLog } from './part-log';

export interface Command {
  argv: string[];
  env: Environment;
  user?: { uid: number; gid: number } | undefined;
}

export interface PartPlan {
  /** For its log file, such as `postgres`. */
  id: string;
  /** For people, such as `PostgreSQL`. */
  name: string;
  /** Called before every launch, so it can clear what the last one left. */
  prepare(): Command | Promise<Command>;
  /** How often it may die on the way up at the first start, before that start fails. */
  launches?: number;
  /** What stops it cleanly, where that is not SIGINT. */
  stopSignal?: 'SIGTERM';
  /** It finishes its work before it stops, and has a role's time for that. */
  drains?: true;
  isReady(): Promise<boolean>;
  onLine?(line: string, restart: () => void): void;
}

// The shell becomes the part, and leaves behind a watcher that interrupts it when our end of the pipe
// closes. So no part outlives the supervisor, however that dies.
function untilWeDie(signal = 'SIGINT'): string {
  return `exec 3<&0; (read _ <&3; kill -${signal.slice(3)} $$) >/dev/null 2>&1 & exec "$@" 3<&- </dev/null`;
}

const START_TIMEOUT_MS = 300_000;
const STOP_TIMEOUT_MS = 30_000;
const POLL_MS = 100;
const FIRST_RESTART_DELAY_MS = 300;
const MAX_RESTART_DELAY_MS = 10_000;

/** One child process, which is started again whenever it dies. */
export class Part {
  private readonly log: PartLog;
  private child: ChildProcess | undefined;
  private exited: Promise<unknown> = Promise.resolve();
  private lastLine = '';
  private isStopping = false;

  constructor(
    private readonly plan: PartPlan,
    private readonly folder: DataFolder,
    private readonly stopRequest: AbortSignal,
  ) {
    this.log = new PartLog(join(folder.path, 'logs', `${plan.id}.log`));
  }

  async start(): Promise<void> {
    for (let launches = 1; ; launches += 1) {
      try {
        await this.launch();
        return void this.keepAlive();
      } catch (error) {
        if (!this.isWanted || launches >= (this.plan.launches ?? 1)) throw error;
        await setTimeout(launches * FIRST_RESTART_DELAY_MS);
      }
    }
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    this.child?.kill(this.plan.stopSignal ?? 'SIGINT');
    const timeoutMs = this.plan.drains ? ROLE_STOP_TIMEOUT_MS : STOP_TIMEOUT_MS;
    const limit = globalThis.setTimeout(() => this.child?.kill('SIGKILL'), timeoutMs);
    await this.exited;
    clearTimeout(limit);
  }

  cutShort(): void {
    if (this.plan.drains) this.child?.kill('SIGKILL');
  }

  private get isWanted(): boolean {
    return !this.isStopping && !this.stopRequest.aborted;
  }

  private async launch(): Promise<void> {
    const { argv, env, user } = await this.plan.prepare();
    if (!this.isWanted) throw new Error('Millrace is stopping.');
    // Its own process group keeps Ctrl-C from it, so that the parts can be stopped in order.
    const child = spawn('/bin/sh', ['-c', untilWeDie(this.plan.stopSignal), 'sh', ...argv], {
      ...user,
      env: env as NodeJS.ProcessEnv,
      cwd: '/',
      detached: true,
    });
    this.child = child;
    this.exited = once(child, 'exit').catch(() => {});
    if (child.pid) this.folder.notePart(this.plan.id, child.pid);
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => {
        this.lastLine = line.trim() || this.lastLine;
        this.log.write(line);
        this.plan.onLine?.(line, () => child.kill('SIGKILL'));
      });
    }

    const giveUpAt = Date.now() + START_TIMEOUT_MS;
    while (child.exitCode === null && child.signalCode === null && this.isWanted) {
      if (await this.plan.isReady()) return;
      if (Date.now() > giveUpAt) child.kill('SIGKILL');
      await setTimeout(POLL_MS);
    }
    const lastWords = this.lastLine ? ` (${this.lastLine.slice(0, 300)})` : '';
    throw new Refusal('UNAVAILABLE', `${this.plan.name} did not start${lastWords}; see ${this.log.path}.`);
  }

  private async keepAlive(): Promise<void> {
    for (let failures = 0; ; ) {
      await this.exited;
      if (failures === 0 && this.isWanted) say(`${this.plan.name} stopped; starting it again.`);
      await setTimeout(Math.min(FIRST_RESTART_DELAY_MS * 2 ** failures, MAX_RESTART_DELAY_MS), undefined, {
        signal: this.stopRequest,
      }).catch(() => {});
      if (!this.isWanted) return;
      try {
        await this.launch();
        failures = 0;
      } catch (error) {
        if (++failures === 3) say(messageOf(error));
      }
    }
  }
}
